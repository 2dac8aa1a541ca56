#include "control/priority/land.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/interrupt.hpp"
#include "geometry/outline.hpp"
#include "model/road_shape.hpp"

namespace lanefree::priority {
namespace {

/// The kerb line of each corner, taken on for `far` metres along its two legs.
std::vector<std::vector<Point>> corners_of(const Scenario& scenario, const Road& road, double far) {
  const std::vector<Leg>& legs = road.legs();
  std::vector<std::vector<Point>> corners = kerb_lines(scenario.intersection, legs);
  for (std::size_t index = 0; index < legs.size(); ++index) {
    std::vector<Point>& line = corners[index];
    const Leg& next = legs[(index + 1) % legs.size()];
    line.insert(line.begin(), line.front() + far * outward(legs[index]));
    line.push_back(line.back() + far * outward(next));
  }
  return corners;
}

/// The pavement's outline is the kerb lines end to end. A point is inside if a ray from it crosses that an odd number
/// of times.
bool is_paved(const std::vector<Point>& outline, Point point) {
  bool inside = false;
  for (std::size_t index = 0; index < outline.size(); ++index) {
    const Point from = outline[index];
    const Point to = outline[(index + 1) % outline.size()];
    if ((from.y > point.y) == (to.y > point.y)) continue;
    inside ^= point.x < from.x + (point.y - from.y) / (to.y - from.y) * (to.x - from.x);
  }
  return inside;
}

double distance_to(const std::vector<Point>& line, Point point) {
  double least = std::numeric_limits<double>::infinity();
  for (std::size_t end = 1; end < line.size(); ++end) {
    least = std::min(least, distance_to_segment(point, line[end - 1], line[end]));
  }
  return least;
}

bool is_in_roundabout(const signals::Roundabout& roundabout, Point point) {
  return norm(point) < roundabout.ring.outer_radius ||
         std::ranges::any_of(roundabout.edges, [&](const signals::RingEdge& edge) {
           return distance_to(edge.path, point) < roundabout.geometry.narrowest_lane / 2;
         });
}

}  // namespace

LandTaken land_taken(const Scenario& scenario, const signals::Roundabout& roundabout) {
  double reach = 0.0;  // m from the centre
  for (const signals::RingEdge& edge : roundabout.edges) {
    reach = std::max({reach, norm(edge.path.front()), norm(edge.path.back())});
  }
  reach += roundabout.geometry.narrowest_lane;
  LandTaken taken{.paved_diameter = std::numeric_limits<double>::infinity()};
  std::vector<Point> outline;
  for (const std::vector<Point>& kerb : corners_of(scenario, roundabout.road, reach)) {
    taken.paved_diameter = std::min(taken.paved_diameter, 2 * distance_to(kerb, {}));
    outline.insert(outline.end(), kerb.begin(), kerb.end());
  }
  if (!is_paved(outline, {})) taken.paved_diameter = 0.0;
  constexpr double cell = 0.5;  // m; a grid this fine is within a per cent or two
  const int cells = static_cast<int>(std::ceil(reach / cell));
  for (int row = -cells; row < cells; ++row) {
    throw_if_interrupted();
    for (int column = -cells; column < cells; ++column) {
      const Point point = cell * Point{column + 0.5, row + 0.5};
      if (norm(point) < reach && !is_paved(outline, point) && is_in_roundabout(roundabout, point)) {
        taken.area += cell * cell;
      }
    }
  }
  return taken;
}

}  // namespace lanefree::priority
