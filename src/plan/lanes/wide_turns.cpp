#include "plan/lanes/wide_turns.hpp"

#include <algorithm>
#include <map>

#include "geometry/outline.hpp"
#include "geometry/polygon.hpp"
#include "model/road_shape.hpp"

namespace lanefree::lanes {
namespace {

Pose moved_left(const Pose& pose, double metres) {
  const Point place = position(pose) + metres * left_of(direction(pose.heading));
  return {place.x, place.y, pose.heading};
}

/// The metres to the left of a lane at which the body is still between the leg's kerbs, and off its median.
std::vector<double> offsets_on(const Road& road, const Leg& leg, const Pose& lane, const VehicleType& type) {
  constexpr double spacing = 0.4;  // m
  constexpr int most_steps = 15;
  const auto across = [&](const Pose& pose) { return cross(outward(leg), position(pose) - leg_point(leg, 0, 0)); };
  std::vector<double> offsets;
  for (int step = -most_steps; step <= most_steps; ++step) {
    const double left = across(moved_left(lane, step * spacing));
    const bool on_road = left + type.width / 2 < left_width(leg, road.left_hand()) &&
                         type.width / 2 - left < right_width(leg, road.left_hand());
    const bool own_side = std::copysign(1.0, across(lane)) * left > (leg.median + type.width) / 2;
    if (on_road && (leg.median == 0 || own_side)) offsets.push_back(step * spacing);
  }
  return offsets;
}

/// A rough test, to spare the exact model the hopeless paths. At a crawl the body's heading lags behind the arc's.
bool runs_over_kerb(const Roadway& roadway, const LanePath& path, const VehicleType& type) {
  constexpr double doubt = 0.05;  // m by which the exact model may do better
  constexpr int places = 8;
  const LanePath::Piece& arc = path.pieces[path.pieces.size() / 2];
  for (int place = 1; place <= places; ++place) {
    const double along = arc.length * place / places;
    Pose pose = LanePath{{arc}}.pose_at(along);
    if (roadway.scenario.sideslip_in_course)
      pose.heading += type.rear_axle * arc.curvature * std::expm1(-along / type.rear_axle);
    const auto body = rectangle(pose, type.length, type.width);
    const auto is_hit = [&](const Polygon& kerb) {
      return !lies_outside(body, kerb, 0) && signed_distance(body, kerb) < -doubt;
    };
    if (std::ranges::any_of(roadway.edges, is_hit)) return true;
  }
  return false;
}

}  // namespace

std::vector<LanePath> wide_turns(const Roadway& roadway, const RoadLink& link, const VehicleType& type) {
  const Road& road = roadway.road;
  const RoadMovement& movement = road.movements()[link.movement];
  const Leg& from = road.legs()[movement.from];
  const Leg& to = road.legs()[movement.to];
  const Pose gate_in = road.incoming(movement.from, link.from_lane, from.length);
  const Pose gate_out = road.outgoing(movement.to, link.to_lane, to.length);
  const double tightest = (type.front_axle + type.rear_axle) / type.max_steering;  // m
  std::multimap<long, LanePath> by_straying;
  for (const double in : offsets_on(road, from, gate_in, type)) {
    for (const double out : offsets_on(road, to, gate_out, type)) {
      // A wider arc keeps the front corner in, and steering needs a little in hand.
      for (const double radius : {1.5 * tightest, 1.2 * tightest, 1.04 * tightest}) {
        const auto path = arc_between(moved_left(gate_in, in), moved_left(gate_out, out), radius);
        if (path) by_straying.emplace(std::lround(1e3 * (in * in + out * out)), *path);
      }
    }
  }
  std::vector<LanePath> paths;
  constexpr std::size_t most_paths = 80;
  for (auto& [straying, path] : by_straying) {
    if (paths.size() < most_paths && !runs_over_kerb(roadway, path, type)) paths.push_back(std::move(path));
  }
  return paths;
}

}  // namespace lanefree::lanes
