#include "plan/fast/route.hpp"

#include <algorithm>
#include <limits>

#include "base/interrupt.hpp"
#include "geometry/vector.hpp"

namespace lanefree::fast {
namespace {

/// Whether a segment enters the kerb once each of its edges is moved out by `room`.
bool cuts(const Kerb& kerb, Point from, Point to, double room) {
  double enters = 0.0;
  double leaves = 1.0;
  for (const Kerb::Corner& corner : kerb.corners) {
    const Point normal = {corner.normal_x, corner.normal_y};
    const double before = dot(normal, from - Point{corner.x, corner.y}) - room;
    const double after = dot(normal, to - Point{corner.x, corner.y}) - room;
    if (before >= 0 && after >= 0) return false;
    if (before > 0) enters = std::max(enters, before / (before - after));
    if (after > 0) leaves = std::min(leaves, before / (before - after));
  }
  return enters < leaves;
}

/// Appends the points on the road that lie `room` off both edges at a kerb's corner.
void add_turning_points(const Problem& problem, double room, std::vector<Point>& points) {
  for (const Kerb& kerb : problem.kerbs) {
    Point previous = {kerb.corners.back().normal_x, kerb.corners.back().normal_y};
    for (const Kerb::Corner& corner : kerb.corners) {
      const Point normal = {corner.normal_x, corner.normal_y};
      const Point point = Point{corner.x, corner.y} + room / (1 + dot(previous, normal)) * (previous + normal);
      if (problem.room_at(point) > 0.9 * room) points.push_back(point);
      previous = normal;
    }
  }
}

/// Moves a turn's corner out towards where the two headings' lines meet. Vehicles that turn round the same kerb in
/// opposite directions then start out on their own sides, and the wrong sides are the hardest knot to undo.
void keep_to_own_side(const Problem& problem, const Agent& agent, Point& corner) {
  const Point start = {agent.start.x, agent.start.y};
  const Point leaving = direction(agent.start.heading);
  const Point arriving = direction(agent.goal.heading);
  if (std::abs(cross(leaving, arriving)) < 0.5) return;
  const double ahead = cross(position(agent.goal) - start, arriving) / cross(leaving, arriving);
  const Point moved = corner + 0.85 * (start + ahead * leaving - corner);
  if (ahead > 0 && problem.room_at(moved) > agent.dynamics.type.width / 2) corner = moved;
}

}  // namespace

std::vector<Point> shortest_route(const Problem& problem, const Agent& agent) {
  const Point start = {agent.start.x, agent.start.y};
  const Point goal = position(agent.goal);
  const double room = agent.dynamics.type.width / 2;
  const auto lead = [&](Point from, Point along) {
    const Point to = from + std::min(agent.dynamics.type.length, norm(goal - start) / 4) * along;
    return problem.room_at(to) > room ? to : from;
  };
  std::vector<Point> points = {lead(goal, -1 * direction(agent.goal.heading)),
                               lead(start, direction(agent.start.heading))};
  add_turning_points(problem, room + problem.road_clearance, points);

  // Dijkstra's search out from the goal. Where it finds no way, `next` leaves a straight line.
  std::vector<double> distance(points.size(), std::numeric_limits<double>::infinity());
  std::vector<std::size_t> next(points.size(), 0);
  std::vector<std::size_t> open(points.size());
  for (std::size_t i = 0; i < open.size(); ++i) open[i] = i;
  distance[0] = 0.0;
  while (true) {
    throw_if_interrupted();
    const auto nearest =
        std::min_element(open.begin(), open.end(), [&](auto a, auto b) { return distance[a] < distance[b]; });
    const std::size_t from = *nearest;
    if (from == 1) break;
    open.erase(nearest);
    for (const std::size_t to : open) {
      const double through = distance[from] + norm(points[to] - points[from]);
      const auto blocks = [&](const Kerb& kerb) { return cuts(kerb, points[from], points[to], 0.9 * room); };
      if (through >= distance[to] || std::any_of(problem.kerbs.begin(), problem.kerbs.end(), blocks)) continue;
      distance[to] = through;
      next[to] = from;
    }
  }
  std::vector<Point> route = {start};
  for (std::size_t at = 1; at != 0; at = next[at]) route.push_back(points[at]);
  if (route.size() == 3) keep_to_own_side(problem, agent, route[2]);
  route.push_back(points[0]);
  route.push_back(goal);
  return route;
}

}  // namespace lanefree::fast
