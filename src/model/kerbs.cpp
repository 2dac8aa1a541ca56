#include <fmt/core.h>

#include <algorithm>

#include "geometry/outline.hpp"
#include "geometry/polygon.hpp"
#include "model/key_error.hpp"
#include "model/limits.hpp"
#include "model/road.hpp"
#include "model/road_shape.hpp"

namespace lanefree {
namespace {

void add_cross_blocks(const Intersection& cross, std::vector<Polygon>& polygons) {
  constexpr double far = 2 * limits::coordinate;
  const double near = cross.lanes * cross.lane_width;
  Polygon block = {{near, near}, {far, near}, {far, far}, {near, far}};
  for (int i = 0; i < 4; ++i) {
    polygons.push_back(block);
    for (Point& corner : block) corner = left_of(corner);
  }
}

/// The land behind a kerb line, closed by tangents to the circle that the line's ends reach.
std::vector<Point> land_behind(std::vector<Point> line, const Leg& leg, const Leg& next) {
  const double far = dot(line.front(), outward(leg));
  const double angle = angle_between(leg, next);
  std::reverse(line.begin(), line.end());
  const int corners = angle < 0.9 ? 0 : static_cast<int>(std::ceil(angle / 1.75));
  for (int i = 0; i < corners; ++i) {
    const double step = angle / corners;
    line.push_back(far / std::cos(step / 2) * direction(leg.direction + (i + 0.5) * step));
  }
  return line;
}

/// Paving that reaches past the land's far side would turn some of the land inside out, and leave it without kerbs.
void check_land(const Intersection& intersection, const std::vector<Point>& land) {
  const std::optional<Point> point = self_crossing(land);
  if (!point) return;
  throw KeyError(intersection.outline.empty() ? "legs" : "intersection.outline", "",
                 fmt::format("the paved area reaches past the end of the road at [{:.1f}, {:.1f}]; lengthen the legs",
                             point->x, point->y),
                 {"legs", "intersection"});
}

Polygon median_of(const Leg& leg, double far) {
  const double half = leg.median / 2;
  return {leg_point(leg, leg.setback, -half), leg_point(leg, far, -half), leg_point(leg, far, half),
          leg_point(leg, leg.setback, half)};
}

}  // namespace

std::vector<Polygon> kerbs(const Scenario& scenario) {
  std::vector<Polygon> polygons;
  polygons.reserve(scenario.obstacles.size() + 4);
  for (const Polygon& obstacle : scenario.obstacles) polygons.push_back(anticlockwise(obstacle));
  if (is_plain_cross(scenario.intersection)) {
    add_cross_blocks(scenario.intersection, polygons);
    return polygons;
  }
  const std::vector<Leg> legs = placed_legs(scenario.intersection);
  const std::vector<std::vector<Point>> lines = kerb_lines(scenario.intersection, legs);
  for (std::size_t i = 0; i < legs.size(); ++i) {
    const std::vector<Point> land = land_behind(lines[i], legs[i], legs[(i + 1) % legs.size()]);
    check_land(scenario.intersection, land);
    const std::vector<Polygon> pieces = convex_pieces(land);
    polygons.insert(polygons.end(), pieces.begin(), pieces.end());
    if (legs[i].median > 0) polygons.push_back(median_of(legs[i], dot(lines[i].front(), outward(legs[i]))));
  }
  return polygons;
}

}  // namespace lanefree
