#include "plan/lanes/route.hpp"

#include <algorithm>
#include <cmath>

#include "base/interrupt.hpp"
#include "plan/lanes/bends.hpp"
#include "plan/lanes/tracking.hpp"
#include "plan/lanes/wide_turns.hpp"
#include "verify/tolerances.hpp"

namespace lanefree::lanes {
namespace {

constexpr double cell_length = 0.2;      // m
constexpr double shortest_shift = 12.0;  // m; one with less room on its leg reaches into the junction
constexpr double slowest_bend = 0.5;     // m/s
constexpr int most_fitting_rounds = 24;

/// The two ends of a link at the stop lines, facing the way that traffic drives.
struct Mouths {
  Pose in;
  Pose out;
};

double metres_past(const Pose& line, Point point) { return dot(direction(line.heading), point - position(line)); }

Stretch stretch_of(const Roadway& roadway, const RouteRequest& request, const LanePath& path, const Mouths& mouths) {
  const RoadMovement& movement = roadway.road.movements()[request.link.movement];
  const double in = roadway.road.legs()[movement.from].length;
  const double out = path.length() - roadway.road.legs()[movement.to].length;
  const Point from = position(request.start);
  const Point to = position(request.goal);
  const FrenetPoint start = frenet_point(path, from, in + metres_past(mouths.in, from));
  const FrenetPoint goal = frenet_point(path, to, out + metres_past(mouths.out, to));
  const double merged = std::min(in, path.pieces.front().length);
  const double parted = goal.distance - settling_distance(request.type);
  const double straight_again = std::max(out, path.length() - path.pieces.back().length);
  return {start.distance,
          goal.distance,
          start.offset,
          {{start.distance, std::max(merged, start.distance + shortest_shift), -start.offset},
           {std::min(straight_again, parted - shortest_shift), parted, goal.offset}}};
}

/// A real body cuts the corners of a drawn path, so the line swings out gently where the body would strike.
void swing_out(Stretch& stretch, const KerbStrike& strike, const VehicleType& type) {
  constexpr double most = 0.5;    // m at a time
  constexpr double spare = 0.01;  // m
  const double offset = std::copysign(std::min(std::abs(strike.remedy) + spare, most), strike.remedy);
  const double place = std::lerp(stretch.from, stretch.to, strike.place);
  const double reach = std::max(shortest_shift, 2 * type.length);
  stretch.shifts.push_back({std::max(place - reach, stretch.from), place, offset});
  stretch.shifts.push_back({place, std::min(place + reach, stretch.to - settling_distance(type)), -offset});
}

/// With half the verifier's tolerance, since other tracks on the route end a little differently.
bool ends_at(const Track& track, const Pose& goal) {
  const Pose end = pose_of(track.states.back());
  return norm(position(end) - position(goal)) < verifier::tolerance::goal / 2 &&
         std::abs(wrap_angle(end.heading - goal.heading)) < verifier::tolerance::goal_heading / 2;
}

LaneRun run_of(const Route& route, const Pose& start, const SpeedPolicy& speed_policy) {
  const SpeedProfile profile = speed_profile(route.limits, speed_policy);
  const auto cells = static_cast<std::size_t>(std::ceil(route.reference.length() / cell_length));
  return {follow(route.dynamics, route.reference, start, profile), cell_times(profile, route.limits.length, cells)};
}

/// The fastest run with bends taken at `share` of their speed; none if that is too slow to drive.
std::optional<LaneRun> run_at_share(Route& route, const RouteRequest& request, double share) {
  const VehicleType& type = request.type;
  SpeedLimits& limits = route.limits;
  limits.zones = bend_zones(route.reference, type, share);
  const auto too_slow = [&](const SpeedZone& zone) { return zone.speed < std::max(type.min_speed, slowest_bend); };
  if (std::ranges::any_of(limits.zones, too_slow)) return std::nullopt;
  if (request.goal_speed < type.max_speed) {
    limits.zones.push_back({limits.length - request.goal_speed * control_step, never, request.goal_speed});
  }
  const double speed = highest_start_speed(limits, request.start_speed);
  return speed < type.min_speed ? std::nullopt : std::optional(run_of(route, request.start, {speed}));
}

/// Sets the route's speed limits, lowering them until the exact model keeps to its own, and adds the fastest run.
bool add_fastest_run(Route& route, const RouteRequest& request) {
  constexpr double near_enough = 0.005;  // m
  route.limits = {request.type, route.reference.length()};
  route.limits.type.max_jerk *= request.allowance.jerk_share;
  double share = request.allowance.speed_share;
  for (int round = 0; round < most_fitting_rounds; ++round) {
    std::optional<LaneRun> run = run_at_share(route, request, share);
    if (!run) return false;
    const double ratio = limit_ratio(request.type, run->track) / request.allowance.speed_share;
    // A line driven a little wide or tight is a little longer or shorter.
    const double overshoot = metres_past(request.goal, position(pose_of(run->track.states.back())));
    if (ratio <= 1 && std::abs(overshoot) < near_enough) {
      route.runs.push_back(std::move(*run));
      return ends_at(route.runs.front().track, request.goal);
    }
    if (!(std::abs(overshoot) < route.limits.length / 2)) return false;
    route.limits.length -= overshoot;
    if (ratio > 1) share /= ratio * (1 + 0.002 * (1 + round * round));
  }
  return false;
}

void add_other_runs(Route& route, const RouteRequest& request) {
  for (const SpeedPolicy& speed_policy : request.other_policies(route)) {
    LaneRun run = run_of(route, request.start, speed_policy);
    if (limit_ratio(request.type, run.track) > 1 || !ends_at(run.track, request.goal)) continue;
    route.runs.push_back(std::move(run));
  }
}

std::vector<CellPoses> poses_of_runs(const Route& route) {
  std::vector<CellPoses> all;
  for (const LaneRun& run : route.runs) {
    CellPoses& poses = all.emplace_back();
    for (const State& state : drive(route.dynamics, run.track.states.front(), run.track, run.times)) {
      poses.push_back(pose_of(state));
    }
  }
  return all;
}

void find_inside(Route& route, const Mouths& mouths) {
  const auto reaches = [&](int cell, const Pose& line, double side) {
    return std::ranges::any_of(route.swept.boxes[cell].corners(),
                               [&](Point corner) { return side * metres_past(line, corner) > 0; });
  };
  route.last_inside = static_cast<int>(route.swept.boxes.size()) - 1;
  while (route.first_inside < route.last_inside && !reaches(route.first_inside, mouths.in, 1)) ++route.first_inside;
  while (route.last_inside > route.first_inside && !reaches(route.last_inside, mouths.out, -1)) --route.last_inside;
}

Mouths mouths_of(const Roadway& roadway, const RoadLink& link) {
  const RoadMovement& movement = roadway.road.movements()[link.movement];
  return {roadway.road.incoming(movement.from, link.from_lane, 0), roadway.road.outgoing(movement.to, link.to_lane, 0)};
}

/// Swings out up to `rounds` times, but not from a strike deeper than `hopeless` metres.
std::optional<Route> fit_along(const Roadway& roadway, const RouteRequest& request, const LanePath& path,
                               Stretch stretch, int rounds, double hopeless) {
  const VehicleType& type = request.type;
  const RoadLink& link = request.link;
  const RoadMovement& movement = roadway.road.movements()[link.movement];
  const Mouths mouths = mouths_of(roadway, link);
  const double kerb_margin = roadway.scenario.safety.road_margin + request.allowance.padding;
  if (!(stretch.to > stretch.from + cell_length)) return std::nullopt;
  for (int round = 0; round < rounds; ++round) {
    throw_if_interrupted();
    Route route{.link = link,
                .leg = movement.from,
                .dynamics = {type, roadway.scenario.sideslip_in_course},
                .reference = ReferenceLine(path, stretch, ramp_for(path, type)),
                .to_line = -metres_past(mouths.in, position(request.start)) - type.length / 2,
                .from_line = metres_past(mouths.out, position(request.goal)) - type.length / 2};
    if (!add_fastest_run(route, request)) return std::nullopt;
    // The fastest run finds most strikes, so the others are not made until it is clear.
    std::optional<KerbStrike> strike = worst_kerb_strike(type, poses_of_runs(route), roadway.edges, kerb_margin);
    if (!strike && request.other_policies) add_other_runs(route, request);
    const std::vector<CellPoses> poses = poses_of_runs(route);
    if (!strike) strike = worst_kerb_strike(type, poses, roadway.edges, kerb_margin);
    if (strike) {
      if (strike->shortfall > hopeless) break;
      swing_out(stretch, *strike, type);
      continue;
    }
    route.swept = sweep_runs(type, poses, request.allowance.padding);
    find_inside(route, mouths);
    return route;
  }
  return std::nullopt;
}

/// Keeps to the lanes until near the arc, and is back in them soon after it.
Stretch wide_stretch(const Roadway& roadway, const RouteRequest& request, const LanePath& path) {
  Stretch stretch = stretch_of(roadway, request, path, mouths_of(roadway, request.link));
  const auto room_for = [&](const LateralShift& step) {
    return std::max(shortest_shift, 14 * std::sqrt(std::abs(step.offset)));
  };
  LateralShift& leaving = stretch.shifts.front();
  LateralShift& returning = stretch.shifts.back();
  leaving.begin = std::max(leaving.begin, leaving.end - room_for(leaving));
  returning.end = std::min(returning.end, returning.begin + room_for(returning));
  return stretch;
}

}  // namespace

double settling_distance(const VehicleType& type) { return 1.0 + 2.5 * type.rear_axle; }

std::optional<Route> fit_route(const Roadway& roadway, const RouteRequest& request) {
  const LanePath path = lane_path(roadway.scenario, roadway.road, request.link, request.type);
  const Stretch stretch = stretch_of(roadway, request, path, mouths_of(roadway, request.link));
  std::optional<Route> route = fit_along(roadway, request, path, stretch, most_fitting_rounds, never);
  if (route || !request.may_turn_wide) return route;
  constexpr int few_rounds = 3;
  constexpr double near_miss = 0.2;  // m; the next path is farther off than that
  for (const LanePath& wide : wide_turns(roadway, request.link, request.type)) {
    route = fit_along(roadway, request, wide, wide_stretch(roadway, request, wide), few_rounds, near_miss);
    if (route) break;
  }
  return route;
}

}  // namespace lanefree::lanes
