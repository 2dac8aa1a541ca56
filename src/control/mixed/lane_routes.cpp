#include "control/mixed/lane_routes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/parallel.hpp"
#include "geometry/polygon.hpp"
#include "lanefree/error.hpp"
#include "model/arrivals.hpp"
#include "model/gates.hpp"
#include "plan/lanes/lane_keeping.hpp"
#include "plan/passage_check.hpp"
#include "sim/crossing_signals.hpp"

namespace lanefree::mixed {
namespace {

/// m that a human driver keeps from someone on a crossing.
constexpr double human_clearance = 0.75;

/// A body slips differently at each speed, so these widen what the route is known to sweep.
std::vector<lanes::SpeedPolicy> slow_crossings(const lanes::Route& route) {
  const double start = route.runs.front().track.states.front().speed;
  const double cleared = route.limits.length - route.from_line;
  std::vector<lanes::SpeedPolicy> policies;
  for (const double speed : {0.8, 2.0, 4.0}) {
    const double slowed = lanes::braking_distance(route.limits.type, start, 0.0, speed);
    constexpr double run_in = 10.0;  // m before the line, where a turn may begin
    policies.push_back({.start_speed = start, .way_in = {std::max(slowed, route.to_line - run_in), cleared, speed}});
  }
  return policies;
}

std::optional<lanes::Route> fitted_route(const lanes::Roadway& roadway, const RoadLink& link, int type, bool wide) {
  const Scenario& scenario = roadway.scenario;
  const Road& road = roadway.road;
  const RoadMovement& way = road.movements()[link.movement];
  const VehicleType limited = type_on(scenario, road, link.movement, type_at(scenario, type));
  // Braking or speeding up anywhere in a bend must still keep to the limits.
  const lanes::Allowance allowance =
      std::isinf(limited.max_jerk) ? lanes::Allowance{0.04, 0.97} : lanes::Allowance{0.04, 0.88, 0.6};
  return fit_route(roadway, {.link = link,
                             .type = limited,
                             .start = road.incoming(way.from, link.from_lane, road.legs()[way.from].length),
                             .goal = road.outgoing(way.to, link.to_lane, road.legs()[way.to].length),
                             .start_speed = road_speed(scenario, road.legs()[way.from], limited),
                             .goal_speed = road_speed(scenario, road.legs()[way.to], limited),
                             .allowance = allowance,
                             .may_turn_wide = wide,
                             .other_policies = slow_crossings});
}

/// As in SUMO, the cornering speed holds from the stop line until the nose is on the exit.
lanes::SpeedLimits human_limits(const Scenario& actual, const Road& road, const LaneRoute& ours) {
  const int movement = ours.route.link.movement;
  lanes::SpeedLimits limits{type_on(actual, road, movement, type_at(actual, ours.type)), ours.length()};
  limits.type.max_jerk = never;
  const auto speed_on = [&](int leg) { return road_speed(actual, road.legs()[leg], limits.type); };
  const double line = ours.route.to_line;
  const double across = ours.length() - ours.route.from_line - limits.type.length;
  limits.zones = {{0.0, line, speed_on(road.movements()[movement].from)},
                  {line, across, ours.crossing_speed},
                  {across, never, speed_on(road.movements()[movement].to)}};
  return limits;
}

std::vector<CrossingPassage> crossing_passages(const LaneRoute& ours, const std::vector<Crosswalk>& crossings,
                                               int exit_leg, double clearance) {
  std::vector<CrossingPassage> passages;
  for (std::size_t index = 0; index < crossings.size(); ++index) {
    const Crosswalk& crossing = crossings[index];
    const Polygon area = sim::walked_area(crossing);
    CrossingPassage passage{.crossing = index, .from = never, .is_exit = crossing.leg == exit_leg};
    for (std::size_t cell = 0; cell < ours.route.swept.boxes.size(); ++cell) {
      const auto body = ours.route.swept.boxes[cell].corners();
      if (signed_distance(body, area) >= clearance) continue;
      passage.from = std::min(passage.from, static_cast<double>(cell) * ours.cell_length());
      passage.to = static_cast<double>(cell + 1) * ours.cell_length();
      for (const Point corner : body) {
        const double along = dot(crossing.across, corner - crossing.start);
        passage.low = std::min(passage.low, along - clearance - pedestrian_size / 2);
        passage.high = std::max(passage.high, along + clearance + pedestrian_size / 2);
      }
    }
    if (passage.from != never) passages.push_back(passage);
  }
  return passages;
}

std::vector<LaneRoute> routes_of_class(const lanes::Roadway& roadway, const Scenario& actual,
                                       const signals::Junction& junction, TrafficClass traffic) {
  const Scenario& planned = roadway.scenario;
  const std::vector<Crosswalk> crossings = crosswalks(planned, roadway.road);
  const int exit_leg = roadway.road.movements()[traffic.movement].to;
  std::vector<LaneRoute> routes;
  for (const bool wide : {false, true}) {
    for (const int link : junction.links_of(traffic.movement)) {
      std::optional<lanes::Route> route = fitted_route(roadway, junction.links[link], traffic.type, wide);
      if (!route) continue;
      LaneRoute& ours =
          routes.emplace_back(LaneRoute{.route = std::move(*route),
                                        .link = link,
                                        .type = traffic.type,
                                        .lane = junction.lane_of(link),
                                        .exit_lane = junction.layout.links[link].to_lane,
                                        .crossing_speed = junction.speeds.at(type_name(actual, traffic.type))[link]});
      ours.route.runs.resize(1);
      ours.poses = lanes::cell_poses(ours.route, ours.route.runs.front());
      ours.human_limits = human_limits(actual, roadway.road, ours);
      ours.crossings = crossing_passages(ours, crossings, exit_leg, sim::crossing_clearance(planned));
      ours.human_crossings = crossing_passages(ours, crossings, exit_leg, human_clearance);
    }
    if (!routes.empty()) break;
  }
  return routes;
}

}  // namespace

std::vector<LaneRoute> lane_routes(const Scenario& planned, const Scenario& actual, const signals::Junction& junction) {
  const lanes::Roadway roadway(planned);
  const std::vector<TrafficClass> classes = traffic_classes(planned, roadway.road);
  for (const auto& [movement, type] : classes) check_passage(planned, roadway.road, movement, type);
  std::vector<std::vector<LaneRoute>> by_class(classes.size());
  parallel_for(classes.size(),
               [&](std::size_t k) { by_class[k] = routes_of_class(roadway, actual, junction, classes[k]); });
  std::vector<LaneRoute> all;
  for (std::size_t k = 0; k < classes.size(); ++k) {
    if (by_class[k].empty()) {
      throw InputError(fmt::format(
          "in mixed traffic vehicles keep to lanes, and one of types.{} cannot make the movement {} within its limits "
          "and safety.road_margin, even turning wide; widen the lanes or the corner, or take the type out of the "
          "demand",
          type_name(planned, classes[k].type), roadway.road.movements()[classes[k].movement].name));
    }
    for (LaneRoute& route : by_class[k]) {
      route.index = static_cast<int>(all.size());
      all.push_back(std::move(route));
    }
  }
  return all;
}

}  // namespace lanefree::mixed
