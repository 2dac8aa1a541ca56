#include "plan/lanes/speeds.hpp"

#include <algorithm>
#include <cmath>

namespace lanefree::lanes {
namespace {

constexpr double speed_rounding = 1e-9;  // m/s
constexpr double sideways_share = 0.6;   // of the jerk limit

Knot knot_after(const Knot& knot, double duration) {
  const double speed = knot.speed + knot.acceleration * duration;
  return {knot.time + duration, knot.distance + (knot.speed + speed) / 2 * duration,
          speed < speed_rounding ? 0.0 : speed, knot.acceleration};
}

double time_to_reach(const Knot& knot, double distance) {
  const double left = distance - knot.distance;
  if (left <= 0) return 0.0;
  return 2 * left / (knot.speed + std::sqrt(std::max(0.0, knot.speed * knot.speed + 2 * knot.acceleration * left)));
}

/// The acceleration that changes the speed by `change` soonest, and can still ease off in time.
double settling_acceleration(const VehicleType& type, double change) {
  if (std::abs(change) < speed_rounding) return 0.0;
  if (std::isinf(type.max_jerk)) return change / control_step;
  const double half_step = type.max_jerk * control_step / 2;
  const double eased = std::sqrt(half_step * half_step + 2 * type.max_jerk * std::abs(change)) - half_step;
  return std::copysign(std::min(eased, std::abs(change) / control_step), change);
}

/// The most acceleration, from `lowest` to `highest`, after which the vehicle can still slow down for a zone ahead.
double approach_acceleration(const VehicleType& type, Knot knot, const SpeedZone& zone, double lowest, double highest) {
  if (std::isinf(type.max_jerk)) {
    const double half_step = type.max_deceleration * control_step / 2;
    const double square = half_step * half_step - 2 * half_step * knot.speed + zone.speed * zone.speed +
                          2 * type.max_deceleration * (zone.from - knot.distance);
    return (std::sqrt(std::max(square, 0.0)) - half_step - knot.speed) / control_step;
  }
  return highest_that(lowest, highest, [&](double acceleration) {
    knot.acceleration = acceleration;
    const Knot next = knot_after(knot, control_step);
    return next.distance + braking_distance(type, next.speed, acceleration, zone.speed) <= zone.from;
  });
}

}  // namespace

double next_acceleration(const SpeedLimits& limits, const SpeedPolicy& speed_policy, const Knot& knot) {
  const VehicleType& type = limits.type;
  const double swing = type.max_jerk * control_step;
  const double lowest = std::max(
      {-type.max_deceleration, knot.acceleration - swing, settling_acceleration(type, type.min_speed - knot.speed)});
  double highest = std::min(
      {type.max_acceleration, knot.acceleration + swing, settling_acceleration(type, type.max_speed - knot.speed)});
  const auto keep_to = [&](const SpeedZone& zone) {
    if (knot.distance >= zone.to || zone.from == never) return;
    if (knot.distance >= zone.from && knot.speed * zone.curvature > 0) {
      // Speeding up in a bend is felt sideways too, at 2 · speed · curvature · acceleration.
      highest = std::min(highest, sideways_share * type.max_jerk / (2 * knot.speed * zone.curvature));
    }
    const double inside = settling_acceleration(type, zone.speed - knot.speed);
    if (inside >= highest) return;
    const bool ahead = knot.distance < zone.from;
    highest =
        std::min(highest, ahead ? std::max(inside, approach_acceleration(type, knot, zone, lowest, highest)) : inside);
  };
  for (const SpeedZone& zone : limits.zones) keep_to(zone);
  keep_to(speed_policy.way_in);
  keep_to(speed_policy.way_out);
  const double held_back = std::clamp((speed_policy.release - knot.time) / control_step, 0.0, 1.0);
  return lowest + (1 - held_back) * std::max(highest - lowest, 0.0);
}

SpeedProfile speed_profile(const SpeedLimits& limits, const SpeedPolicy& speed_policy, double until) {
  constexpr double least_step = 1e-4;      // s
  constexpr double least_distance = 1e-3;  // m
  const bool stops = speed_policy.way_out.from != never && speed_policy.way_out.speed == 0;
  const double end = limits.length + (stops ? stopping_slack : 0.0);
  SpeedProfile profile = {{.speed = speed_policy.start_speed}};
  while (profile.back().time < until && profile.back().distance < end - least_distance) {
    Knot& knot = profile.back();
    const bool at_rest = knot.speed == 0 && knot.acceleration == 0;
    const bool parked = at_rest && stops && knot.distance > limits.length - stopping_slack;
    const double wait = parked ? never : at_rest && limits.type.min_speed == 0 ? speed_policy.release - knot.time : 0.0;
    knot.acceleration = wait > control_step ? 0.0 : next_acceleration(limits, speed_policy, knot);
    const bool last = until - knot.time < std::max(wait, control_step) + least_step;
    Knot next = knot_after(knot, last ? until - knot.time : std::max(wait, control_step));
    if (last) next.time = until;
    if (next.distance > end) next = knot_after(knot, time_to_reach(knot, end));
    profile.push_back(next);
  }
  return profile;
}

double braking_distance(const VehicleType& type, double speed, double acceleration, double target) {
  const double jerk = type.max_jerk;
  if (std::isinf(jerk)) return std::max(0.0, speed * speed - target * target) / (2 * type.max_deceleration);
  const double square = jerk * (speed - target) + acceleration * acceleration / 2;
  if (square <= 0) return 0.0;
  const double peak = std::max(std::min(type.max_deceleration, std::sqrt(square)), -acceleration);
  const double build_up = (acceleration + peak) / jerk;  // s
  const double ease_off = peak / jerk;                   // s
  const double first = speed + build_up * (acceleration - jerk * build_up / 2);
  const double last = target + peak * ease_off / 2;
  return build_up * (speed + build_up * (acceleration / 2 - jerk * build_up / 6)) +
         std::max(0.0, first * first - last * last) / (2 * peak) + ease_off * (target + peak * ease_off / 6);
}

double highest_start_speed(const SpeedLimits& limits, double wanted) {
  return highest_that(0.0, wanted, [&](double speed) {
    return std::ranges::all_of(limits.zones, [&](const SpeedZone& zone) {
      return braking_distance(limits.type, speed, 0.0, zone.speed) <= std::max(zone.from, 0.0);
    });
  });
}

std::vector<double> cell_times(const SpeedProfile& profile, double length, std::size_t cells) {
  std::vector<double> times(cells + 1, profile.back().time);
  std::size_t k = 0;
  for (std::size_t cell = 0; cell < cells; ++cell) {
    const double distance = length * cell / cells;
    while (k + 1 < profile.size() && profile[k + 1].distance < distance) ++k;
    if (k + 1 == profile.size()) break;
    times[cell] = profile[k].time + time_to_reach(profile[k], distance);
  }
  return times;
}

}  // namespace lanefree::lanes
