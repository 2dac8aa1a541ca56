#include "signal/logic/ring_size.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "geometry/outline.hpp"
#include "lanefree/error.hpp"
#include "model/road_shape.hpp"
#include "signal/logic/roundabout_lanes.hpp"

namespace lanefree::signals {
namespace {

// Within the ranges of NCHRP Report 672 for a bus or a semitrailer: 32 to 46 m with one lane, and 46 to 67 m with two.
constexpr int one_lane_diameter = 36;  // m
constexpr int two_lane_diameter = 50;
constexpr int largest_diameter = 100;  // beyond this, drivers weave as on a gyratory, and the manual does not apply

/// A lane of a leg that the roundabout uses.
struct LegLane {
  int leg = 0;
  Point point;  ///< at the stop line
  Point outward;
  double width = 0.0;  ///< m
};

LegLane leg_lane(const Road& road, int leg, const Pose& lane) {
  return {leg, position(lane), outward(road.legs()[leg]), road.legs()[leg].lane_width};
}

/// Lanes of two legs have parted before they leave the ring.
bool are_apart(const Ring& ring, const LegLane& a, const LegLane& b) {
  const Point first = mouth_of(ring, a.point, a.outward);
  const Point second = mouth_of(ring, b.point, b.outward);
  if (norm(first - second) < (a.width + b.width) / 2) return false;
  const auto crossing = line_crossing(first, a.outward, second, b.outward);
  return !crossing || crossing->s < 0 || crossing->t < 0 || crossing->s > dot(a.point - first, a.outward);
}

/// A driver has joined the ring before it must leave it.
bool has_room(const Ring& ring, const Road& road, const RoadLink& link) {
  constexpr double least_arc = 1.0;  // m
  const int lane = ring_lane(road, link);
  const Flare entry = entry_flare(ring, lane, lane_in(road, link));
  const Flare exit = exit_flare(ring, lane, lane_out(road, link));
  const double sweep = sweep_between(entry.angle, exit.angle);
  const double whole = sweep_between(ring.angle_of(entry.path.front()), ring.angle_of(exit.path.back()));
  return sweep < whole && sweep * ring.radius(lane) >= least_arc;
}

bool fits(const Ring& ring, const Road& road) {
  std::vector<LegLane> lanes;
  for (const RoadLink& link : road.links()) {
    lanes.push_back(leg_lane(road, road.movements()[link.movement].from, lane_in(road, link)));
    lanes.push_back(leg_lane(road, road.movements()[link.movement].to, lane_out(road, link)));
  }
  // A lane that did not aim at the island would let drivers through without slowing.
  const auto is_deflected = [&](const LegLane& lane) {
    return std::abs(cross(lane.outward, lane.point)) < ring.island_radius();
  };
  const auto is_apart = [&](const LegLane& lane) {
    return std::ranges::all_of(
        lanes, [&](const LegLane& other) { return other.leg == lane.leg || are_apart(ring, lane, other); });
  };
  return std::ranges::all_of(lanes, is_deflected) && std::ranges::all_of(lanes, is_apart) &&
         std::ranges::all_of(road.links(), [&](const RoadLink& link) { return has_room(ring, road, link); });
}

}  // namespace

Ring ring_for(const Road& road, double widest) {
  const int lanes = circulating_lanes(road);
  constexpr double clearance = 1.2;  // m, of the two sides together
  const double lane_width = std::max(lanes == 1 ? 5.5 : 4.8, widest + clearance);
  for (int diameter = lanes == 1 ? one_lane_diameter : two_lane_diameter; diameter <= largest_diameter; ++diameter) {
    const Ring ring{diameter / 2.0, lane_width, lanes, road.left_hand()};
    if (fits(ring, road)) return ring;
  }
  throw InputError(fmt::format(
      "no roundabout up to {} m across fits these legs: two are too close together, or one is too far off the centre",
      largest_diameter));
}

Pose lane_in(const Road& road, const RoadLink& link) {
  return road.incoming(road.movements()[link.movement].from, link.from_lane, 0.0);
}

Pose lane_out(const Road& road, const RoadLink& link) {
  return road.outgoing(road.movements()[link.movement].to, link.to_lane, 0.0);
}

}  // namespace lanefree::signals
