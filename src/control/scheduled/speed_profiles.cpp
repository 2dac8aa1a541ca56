#include "control/scheduled/speed_profiles.hpp"

#include <algorithm>
#include <cmath>

#include "base/interrupt.hpp"
#include "geometry/vector.hpp"
#include "plan/lanes/lane_keeping.hpp"
#include "plan/lanes/tracking.hpp"
#include "verify/tolerances.hpp"

namespace lanefree::scheduled {
namespace {

using lanes::LaneRun;
using lanes::Route;
using lanes::SpeedZone;

constexpr double most_delay_in = 4.0;     // s; longer waits are spent outside
constexpr double most_delay_out = 3.0;    // s; enough to fall in behind a vehicle that has turned
constexpr double least_delay_step = 0.3;  // s; a finer choice gains nothing that can be measured
constexpr int slow_speeds = 32;
constexpr double dip_length = 1.0;  // m, so that a control step cannot miss it

enum class Side { in, out };

double start_speed(const Route& route) { return route.runs.front().track.states.front().speed; }

/// Where to hold `speed` on one leg, so as to pass the junction as fast as ever. On a leg too short for that, the
/// vehicle only dips to it, as near the gate as it can, and is slower in the junction too.
SpeedZone slow_zone(const Route& route, const lanes::SpeedProfile& fastest, Side side, double speed) {
  const lanes::SpeedLimits& limits = route.limits;
  double begin = side == Side::in ? 0.0 : limits.length - route.from_line;
  double end = side == Side::in ? route.to_line : limits.length;
  for (const SpeedZone& zone : limits.zones) end = side == Side::in ? std::min(end, zone.from) : end;
  const auto speed_at = [&](double distance) {
    return std::ranges::lower_bound(fastest.begin(), fastest.end() - 1, distance, {}, &lanes::Knot::distance)->speed;
  };
  VehicleType speeding_up = limits.type;  // takes as far as the same change in reverse
  speeding_up.max_deceleration = limits.type.max_acceleration;
  begin += lanes::braking_distance(limits.type, speed_at(begin), 0.0, speed);
  end -= lanes::braking_distance(speeding_up, speed_at(end), 0.0, speed) + speed_at(end) * lanes::control_step;
  if (side == Side::in) return {begin, std::max(end, begin + dip_length), speed};
  return {std::min(begin, end - dip_length), end, speed};
}

/// By rising delay, from a zone that is nowhere.
std::vector<SpeedZone> slow_zones(const Route& route, Side side, int delays) {
  const double most = side == Side::in ? most_delay_in : most_delay_out;
  const double step = std::max(least_delay_step, most / delays);
  const lanes::SpeedProfile fastest = speed_profile(route.limits, {start_speed(route)});
  std::vector<SpeedZone> zones(1);
  double last = 0.0;
  for (int level = slow_speeds - 1; level > 0; --level) {
    const double speed = route.limits.type.max_speed * level / slow_speeds;
    if (speed < route.limits.type.min_speed) break;
    const SpeedZone zone = slow_zone(route, fastest, side, speed);
    const double delay = speed_profile(route.limits, {start_speed(route), 0.0, zone}).back().time - fastest.back().time;
    if (delay > most) break;
    if (delay < last + step) continue;
    zones.push_back(zone);
    last = delay;
  }
  return zones;
}

/// With half the verifier's tolerance to spare, as the route's own runs have.
bool ends_at_gate(const lanes::Roadway& roadway, const Route& route, const Track& track) {
  const int leg = roadway.road.movements()[route.link.movement].to;
  const Pose gate = roadway.road.outgoing(leg, route.link.to_lane, roadway.road.legs()[leg].length);
  const Pose end = pose_of(track.states.back());
  return norm(position(end) - position(gate)) < verifier::tolerance::goal / 2 &&
         std::abs(wrap_angle(end.heading - gate.heading)) < verifier::tolerance::goal_heading / 2;
}

}  // namespace

Route with_paired_delays(const lanes::Roadway& roadway, const Route& route, int delays) {
  const VehicleType& type = route.dynamics.type;
  const LaneRun& fastest = route.runs.front();
  const double padding = lanes::Allowance{}.padding;
  const double kerb_margin = roadway.scenario.safety.road_margin + padding;
  const double tolerance = path_tolerance(route);
  Route paired = route;
  paired.runs = {fastest};
  std::vector<lanes::CellPoses> poses = {cell_poses(route, fastest)};
  const std::vector<SpeedZone> ways_out = slow_zones(route, Side::out, delays);
  for (const SpeedZone& way_in : slow_zones(route, Side::in, delays)) {
    throw_if_interrupted();
    for (const SpeedZone& way_out : ways_out) {
      if (way_in.from == lanes::never && way_out.from == lanes::never) continue;
      const lanes::SpeedProfile profile = speed_profile(route.limits, {start_speed(route), 0.0, way_out, way_in});
      LaneRun run{follow(route.dynamics, route.reference, pose_of(fastest.track.states.front()), profile),
                  cell_times(profile, route.limits.length, route.swept.boxes.size())};
      if (lanes::limit_ratio(type, run.track) > 1 || !ends_at_gate(roadway, route, run.track)) continue;
      lanes::CellPoses own = cell_poses(route, run);
      if (lanes::path_deviation(type, own, poses.front()) > tolerance) continue;
      if (lanes::worst_kerb_strike(type, {own}, roadway.edges, kerb_margin)) continue;
      run.track = lanes::without_idle_knots(run.track);
      paired.runs.push_back(std::move(run));
      poses.push_back(std::move(own));
    }
  }
  paired.swept = lanes::sweep_runs(type, poses, padding);
  return paired;
}

}  // namespace lanefree::scheduled
