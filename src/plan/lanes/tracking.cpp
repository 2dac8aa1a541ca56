#include "plan/lanes/tracking.hpp"

#include <algorithm>
#include <cmath>

#include "model/limits.hpp"

namespace lanefree::lanes {
namespace {

constexpr double steering_horizon = 2 * control_step;  // s; one step would ring
constexpr double least_steering_speed = 2.0;           // m/s; a slower vehicle steers as it would at this speed
constexpr double rejoin_time = 0.6;                    // s over which a vehicle aims back at its line
constexpr double least_rejoin_distance = 2.0;          // m
constexpr double steering_grain = 1e-5;                // rad, so that the controls on a straight are all alike

double peak_jerk_at_knots(const Track& track) {
  const auto window = static_cast<std::size_t>(std::round(limits::jerk_window / control_step));
  const auto felt = [&](std::size_t step, std::size_t end) {
    const State& state = track.states[step + end];
    return Point{track.controls[step].acceleration, state.speed * state.yaw_rate};
  };
  double peak = 0.0;
  for (std::size_t k = 0; k + window < track.controls.size(); ++k) {
    for (const std::size_t end : {0, 1}) peak = std::max(peak, norm(felt(k + window, end) - felt(k, end)));
  }
  return peak / limits::jerk_window;
}

}  // namespace

double steering_for(const Dynamics& dynamics, const ReferenceLine& reference, const FrenetPoint& place, State state,
                    double acceleration) {
  state.speed = std::max(state.speed, least_steering_speed);
  acceleration = std::max(acceleration, (least_steering_speed - state.speed) / steering_horizon);
  const double ahead = (state.speed + acceleration * steering_horizon / 2) * steering_horizon;
  const double wanted = reference.pose_at(place.distance + ahead).heading -
                        std::atan(place.offset / std::max(least_rejoin_distance, rejoin_time * state.speed));
  constexpr double nothing = 1e-7;  // rad and rad/s
  if (std::abs(wrap_angle(wanted - state.heading)) + std::abs(state.yaw_rate) + std::abs(state.sideslip) < nothing) {
    return 0.0;
  }
  const auto course_after = [&](double steering) {
    const State later = dynamics.advance(state, {acceleration, steering}, steering_horizon);
    return later.heading + (dynamics.sideslip_in_course ? later.sideslip : 0.0);
  };
  // The course is linear in the steering.
  const double unsteered = course_after(0.0);
  const double steering = wrap_angle(wanted - unsteered) / (course_after(1.0) - unsteered);
  return std::clamp(std::round(steering / steering_grain) * steering_grain, -dynamics.type.max_steering,
                    dynamics.type.max_steering);
}

Track follow(const Dynamics& dynamics, const ReferenceLine& reference, const Pose& start, const SpeedProfile& profile) {
  State state{.speed = profile.front().speed, .x = start.x, .y = start.y, .heading = start.heading};
  Track track{.times = {0.0}, .states = {state}};
  Control control;
  for (std::size_t k = 0; k + 1 < profile.size(); ++k) {
    const Knot& knot = profile[k];
    double duration = profile[k + 1].time - knot.time;
    control.acceleration = knot.acceleration;
    if (knot.speed == 0 && knot.acceleration == 0) {
      duration = std::min(duration, 2 * control_step);  // by then nothing moves
    } else {
      const FrenetPoint place = frenet_point(reference, {state.x, state.y}, knot.distance);
      control.steering = steering_for(dynamics, reference, place, state, knot.acceleration);
    }
    state = dynamics.advance(state, control, duration);
    track.times.push_back(profile[k + 1].time);
    track.controls.push_back(control);
    track.states.push_back(state);
  }
  return track;
}

double limit_ratio(const VehicleType& type, const Track& track) {
  double ratio = std::sqrt(peak_jerk_at_knots(track) / type.max_jerk);
  for (const State& state : track.states) {
    if (!(std::abs(state.sideslip) <= type.max_sideslip)) return never;
    ratio = std::max({ratio, std::abs(state.yaw_rate) / type.max_yaw_rate,
                      std::sqrt(std::abs(state.speed * state.yaw_rate) / type.max_lateral_acceleration)});
  }
  return ratio;
}

Track without_idle_knots(const Track& track) {
  Track sparse{.times = {track.times.front()}, .states = {track.states.front()}};
  for (std::size_t k = 0; k < track.controls.size(); ++k) {
    if (k + 1 < track.controls.size() && track.controls[k + 1] == track.controls[k]) continue;
    sparse.controls.push_back(track.controls[k]);
    sparse.times.push_back(track.times[k + 1]);
    sparse.states.push_back(track.states[k + 1]);
  }
  return sparse;
}

}  // namespace lanefree::lanes
