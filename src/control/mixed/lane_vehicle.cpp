#include "control/mixed/lane_vehicle.hpp"

#include <algorithm>
#include <cmath>

#include "plan/lanes/tracking.hpp"
#include "sim/reference.hpp"

namespace lanefree::mixed {
namespace {

constexpr double standing = 0.1;    // m/s
constexpr double least_move = 0.5;  // m; for less room than this, nobody moves up

/// A change of speed in a bend can make the steering overshoot, so it is eased until the yaw rate is at its limit.
State advance_within_limits(const Dynamics& dynamics, const State& state, Control& control) {
  const State next = dynamics.advance(state, control, step);
  const VehicleType& type = dynamics.type;
  const double most = std::min(type.max_yaw_rate, type.max_lateral_acceleration / std::max(next.speed, standing));
  if (std::abs(next.yaw_rate) <= most) return next;
  const double unsteered = dynamics.advance(state, {control.acceleration, 0.0}, step).yaw_rate;
  control.steering *= (std::copysign(most, next.yaw_rate) - unsteered) / (next.yaw_rate - unsteered);  // it is linear
  return dynamics.advance(state, control, step);
}

}  // namespace

Braking::Braking(const VehicleType& type, const lanes::Knot& knot)
    : distance(knot.distance),
      speed(knot.speed),
      deceleration(type.max_deceleration),
      stop(knot.distance + lanes::braking_distance(type, knot.speed, knot.acceleration, 0.0)) {
  if (speed > 0) lag = std::max((stop - distance) / speed - speed / (2 * deceleration), 0.0);
}

Braking Braking::at_most(const VehicleType& type, const lanes::Knot& knot) {
  Braking braked(type, knot);
  if (std::isinf(type.max_jerk) || knot.acceleration <= 0) return braked;
  braked.speed += knot.acceleration * knot.acceleration / (2 * type.max_jerk);
  braked.lag = std::max((braked.stop - braked.distance) / braked.speed - braked.speed / (2 * braked.deceleration), 0.0);
  return braked;
}

double Braking::at(double time) const {
  const double braked = std::max(time - lag, 0.0);
  return time >= duration() ? stop : distance + speed * time - deceleration * braked * braked / 2;
}

LaneVehicle at_gate(std::size_t id, bool automated, const LaneRoute& route, Driver driver, double time, Random random) {
  const double reaction = 1 + driver.spread * random.uniform(-1, 1);
  for (double* seconds : {&driver.time_gap, &driver.start_delay, &driver.junction_gap}) *seconds *= reaction;
  LaneVehicle vehicle{id, automated, &route, driver, automated ? route.route.limits : route.human_limits};
  vehicle.entered = time;
  vehicle.knot.speed = route.route.runs.front().track.states.front().speed;
  if (!automated) {
    const double haste = 1 + speed_spread * random.uniform(-1, 1);
    vehicle.limits.type.max_speed *= haste;
    for (lanes::SpeedZone& zone : vehicle.limits.zones) zone.speed *= haste;
    vehicle.knot.speed = lanes::highest_start_speed(vehicle.limits, vehicle.limits.type.max_speed);
  }
  vehicle.random = random;
  return vehicle;
}

signals::RoadUser LaneVehicle::seen_on(const LaneRoute& path) const {
  const VehicleType& type = limits.type;
  double cornering = std::min(path.crossing_speed, type.max_speed);
  if (is_automated) {
    for (const lanes::SpeedZone& zone : limits.zones) cornering = std::min(cornering, zone.speed);
  }
  return {id,
          path.link,
          knot.distance - path.route.to_line,
          knot.speed,
          {0, type.length, type.max_acceleration, type.max_deceleration, type.max_speed, cornering, driver}};
}

lanes::Knot LaneVehicle::after(double acceleration) const {
  constexpr double rounding = 1e-9;  // m/s
  const double speed = knot.speed + acceleration * step;
  return {knot.time + step, knot.distance + (knot.speed + speed) / 2 * step, speed < rounding ? 0.0 : speed,
          acceleration};
}

bool LaneVehicle::keeps_to(const Bounds& bounds, const lanes::Knot& next) const {
  const Braking braked = Braking::at_most(limits.type, next);
  const double gap = driver.time_gap * next.speed;
  return braked.stop <= bounds.stop && braked.stop + gap <= bounds.follow && next.distance + gap <= bounds.headway &&
         std::ranges::all_of(bounds.passings, [&](const auto& one) { return braked.at(one.time) <= one.limit; });
}

double LaneVehicle::choose_acceleration(const Bounds& bounds) {
  const double hardest = lanes::next_acceleration(limits, {.release = never}, knot);
  if (knot.speed < standing && knot.acceleration <= 0) {
    const bool has_room = keeps_to(bounds, {.distance = knot.distance + least_move});
    held_for = has_room ? held_for + step : 0.0;
    if (held_for <= driver.start_delay) return hardest;
  }
  const double wanted = std::max(hardest, lanes::next_acceleration(limits, {}, knot));
  const double safe = lanes::highest_that(hardest, wanted, [&](double one) { return keeps_to(bounds, after(one)); });
  // Dawdling never stops a driver who is moving off.
  const double dawdle =
      driver.imperfection * random.uniform() * std::min(limits.type.max_acceleration, after(safe).speed);
  return std::max(hardest, safe - dawdle);
}

void LaneVehicle::advance(double time, const Bounds& bounds) {
  past.push_back(knot);
  const double acceleration = left ? 0.0 : choose_acceleration(bounds);
  const double before = knot.distance;
  if (is_automated && !left) steer(time, acceleration);
  knot = after(acceleration);
  if (left && is_automated && before < route->length()) {
    knot = {knot.time, route->length() + track.states.back().speed * (time + step - *left), track.states.back().speed};
  }
  if (!left && !is_automated && knot.distance >= route->length()) {
    left = time + step * (route->length() - before) / (knot.distance - before);
  }
}

void LaneVehicle::steer(double time, double acceleration) {
  const lanes::Route& path = route->route;
  if (track.times.empty()) {
    track = {.times = {time}, .states = {path.runs.front().track.states.front()}};
    track.states.front().speed = knot.speed;
  }
  const State state = track.states.back();
  Control control{acceleration, track.controls.empty() ? 0.0 : track.controls.back().steering};
  double seconds = step;
  State next = state;
  if (knot.speed > 0 || acceleration > 0) {
    const lanes::FrenetPoint place = lanes::frenet_point(path.reference, {state.x, state.y}, along_reference);
    along_reference = place.distance;
    control.steering = lanes::steering_for(path.dynamics, path.reference, place, state, acceleration);
    next = advance_within_limits(path.dynamics, state, control);
  } else if (std::abs(state.yaw_rate) + std::abs(state.sideslip) > 1e-12) {
    next = path.dynamics.advance(state, control, seconds);
  }
  const Pose gate = route->poses.back();
  const auto beyond = [&](const State& one) {
    return dot(direction(gate.heading), Point{one.x, one.y} - position(gate));
  };
  if (knot.distance > route->junction_end() && beyond(next) >= 0) {
    constexpr double shortest = 1e-4;  // s
    seconds = std::max(step * beyond(state) / (beyond(state) - beyond(next)), shortest);
    next = path.dynamics.advance(state, control, seconds);
    left = time + seconds;
  }
  track.times.push_back(time + seconds);
  track.controls.push_back(control);
  track.states.push_back(next);
}

DrivenPath LaneVehicle::driven_path() const {
  constexpr double fine = sim::Reference::step;
  DrivenPath path{limits.type.length,
                  limits.type.width,
                  static_cast<std::int64_t>(std::ceil(entered / fine)),
                  {},
                  RoadUserKind::human};
  for (auto at = path.first_step; static_cast<double>(at) * fine <= left.value_or(entered + knot.time); ++at) {
    const double since = std::max(static_cast<double>(at) * fine - entered, 0.0);
    const std::size_t k = std::min(static_cast<std::size_t>(since / step), past.size() - 1);
    const double into = since - static_cast<double>(k) * step;
    const double speed = std::lerp(past[k].speed, (k + 1 < past.size() ? past[k + 1] : knot).speed, into / step);
    const double cells = (past[k].distance + (past[k].speed + speed) / 2 * into) / route->cell_length();
    const std::size_t cell = std::min(static_cast<std::size_t>(cells), route->poses.size() - 2);
    const Pose pose =
        lanes::pose_between(route->poses[cell], route->poses[cell + 1], cells - static_cast<double>(cell));
    path.states.push_back({.speed = speed, .x = pose.x, .y = pose.y, .heading = pose.heading});
  }
  return path;
}

}  // namespace lanefree::mixed
