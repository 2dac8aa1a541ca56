#include "plan/lanes/flow_routes.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "lanefree/error.hpp"
#include "model/arrivals.hpp"
#include "model/gates.hpp"
#include "plan/lanes/tracking.hpp"
#include "plan/passage_check.hpp"

namespace lanefree::lanes {
namespace {

constexpr int slow_speeds = 12;
constexpr double least_time_lost = 0.01;  // s

/// s. Slots are booked this much farther ahead, and a vehicle from a quiet leg waits behind those already booked.
constexpr double most_time_lost = 5.0;

/// Zones that make a vehicle brake at `begin`, roll on slowly, and be back at full speed by `end`; the slowest last.
std::vector<SpeedZone> slow_stretches(const SpeedLimits& limits, const SpeedProfile& fastest, double begin,
                                      double end) {
  const auto speed_at = [&](double distance) {
    return std::ranges::lower_bound(fastest.begin(), fastest.end() - 1, distance, {}, &Knot::distance)->speed;
  };
  const VehicleType& type = limits.type;
  VehicleType speeding_up = type;  // takes as far as the same change in reverse
  speeding_up.max_deceleration = type.max_acceleration;
  std::vector<SpeedZone> zones;
  for (int level = slow_speeds - 1; level > 0; --level) {
    const double speed = type.max_speed * level / slow_speeds;
    const double run_up = braking_distance(speeding_up, speed_at(end), 0.0, speed) + speed_at(end) * control_step;
    const SpeedZone slow{begin + braking_distance(type, speed_at(begin), 0.0, speed), end - run_up, speed};
    if (speed < type.min_speed || slow.from > slow.to) break;
    const double lost = speed_profile(limits, {fastest.front().speed, 0.0, slow}).back().time - fastest.back().time;
    if (lost > most_time_lost) break;
    if (lost > least_time_lost) zones.push_back(slow);
  }
  return zones;
}

/// Time is lost on the way in to meet a slot, or on the way out to fall in behind a slower vehicle.
std::vector<SpeedPolicy> slower_policies(const Route& route) {
  const SpeedLimits& limits = route.limits;
  const SpeedProfile fastest = speed_profile(limits, {route.runs.front().track.states.front().speed});
  double approach_ends = route.to_line;
  for (const SpeedZone& zone : limits.zones) approach_ends = std::min(approach_ends, zone.from);
  const std::vector<SpeedZone> ways_in = slow_stretches(limits, fastest, 0.0, approach_ends);
  const double speed = fastest.front().speed;
  std::vector<SpeedPolicy> speed_policies;
  speed_policies.reserve(3 * slow_speeds);
  for (const SpeedZone& way_in : ways_in) speed_policies.push_back({.start_speed = speed, .way_in = way_in});
  for (const SpeedZone& way_out : slow_stretches(limits, fastest, limits.length - route.from_line, limits.length)) {
    speed_policies.push_back({speed, 0.0, way_out});
    if (!ways_in.empty()) speed_policies.push_back({speed, 0.0, way_out, ways_in.back()});
  }
  return speed_policies;
}

}  // namespace

std::vector<Route> flow_routes(const Roadway& roadway, int movement, int type) {
  const Scenario& scenario = roadway.scenario;
  check_passage(scenario, roadway.road, movement, type);
  const RoadMovement& way = roadway.road.movements()[movement];
  const Leg& from = roadway.road.legs()[way.from];
  const Leg& to = roadway.road.legs()[way.to];
  const VehicleType limited = type_on(scenario, roadway.road, movement, type_at(scenario, type));
  std::vector<Route> routes;
  for (const bool wide : {false, true}) {
    for (const RoadLink& link : roadway.road.links()) {
      if (link.movement != movement) continue;
      std::optional<Route> route =
          fit_route(roadway, {.link = link,
                              .type = limited,
                              .start = roadway.road.incoming(way.from, link.from_lane, from.length),
                              .goal = roadway.road.outgoing(way.to, link.to_lane, to.length),
                              .start_speed = road_speed(scenario, from, limited),
                              .goal_speed = road_speed(scenario, to, limited),
                              .may_turn_wide = wide,
                              .other_policies = slower_policies});
      if (!route) continue;
      for (LaneRun& run : route->runs) run.track = without_idle_knots(run.track);
      routes.push_back(std::move(*route));
    }
    if (!routes.empty()) return routes;
  }
  throw InputError(fmt::format(
      "this control keeps to lanes, and a vehicle of types.{} cannot make the movement {} (leg {} to leg {}) within "
      "its limits and safety.road_margin, even alone on the road and turning wide; widen the lanes or the corner, take "
      "the type or the movement out of the demand, or leave the controls in lanes out",
      type_name(scenario, type), way.name, from.name, to.name));
}

}  // namespace lanefree::lanes
