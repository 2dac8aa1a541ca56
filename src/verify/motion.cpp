#include "verify/motion.hpp"

#include <algorithm>
#include <cmath>

#include "model/limits.hpp"

namespace lanefree::verifier {
namespace {

constexpr double runaway = 10.0;            // times the highest limit that a scenario can set
constexpr double least_sample_rate = 50.0;  // 1/s
constexpr double samples_per_time_constant = 3.0;

bool applicable(Control control) {
  return std::abs(control.acceleration) <= runaway * limits::acceleration &&
         std::abs(control.steering) <= runaway * limits::angle;
}

/// A yaw rate or sideslip that has died away would linger as a subnormal number, on which arithmetic is very slow.
State settled(State state) {
  constexpr double nothing = 1e-100;
  if (std::abs(state.yaw_rate) < nothing) state.yaw_rate = 0;
  if (std::abs(state.sideslip) < nothing) state.sideslip = 0;
  return state;
}

std::size_t steps_in(const Dynamics& dynamics, double speed, const Track& track, std::size_t interval) {
  const double duration = track.times[interval + 1] - track.times[interval];
  const double slowest = speed + std::min(0.0, track.controls[interval].acceleration * duration);
  const double rate = std::max(least_sample_rate, samples_per_time_constant * dynamics.lateral_stiffness(slowest));
  return static_cast<std::size_t>(std::ceil(duration * rate));
}

}  // namespace

bool drivable(const State& state) {
  return std::abs(state.yaw_rate) <= runaway * limits::yaw_rate &&
         std::abs(state.sideslip) <= runaway * limits::angle && state.speed <= runaway * limits::speed &&
         state.speed >= -slip_speed_floor;
}

const Sample& Motion::sample_at(double time) const {
  const auto after = std::ranges::upper_bound(samples, time, {}, &Sample::time);
  return after == samples.begin() ? *after : *(after - 1);
}

State Motion::state_at(const Sample& sample, double time) const {
  return dynamics.step(sample.state, sample.control, time - sample.time);
}

Motion drive_track(const Dynamics& dynamics, const State& start, const Track& track) {
  Motion motion{dynamics, {}, true};
  motion.samples.reserve(sample_count(dynamics, start.speed, track) + 1);
  motion.samples.push_back({.time = track.times.front(), .state = start});
  for (std::size_t interval = 0; interval < track.controls.size(); ++interval) {
    const Control control = track.controls[interval];
    if (!applicable(control)) return motion;
    const std::size_t steps = steps_in(dynamics, motion.samples.back().state.speed, track, interval);
    for (std::size_t step = 1; step <= steps; ++step) {
      Sample& sample = motion.samples.back();
      sample.control = control;
      const double share = static_cast<double>(step) / static_cast<double>(steps);
      const double time = std::lerp(track.times[interval], track.times[interval + 1], share);
      const State next = settled(motion.state_at(sample, time));
      if (!drivable(next)) return motion;
      sample.bounds = step_bounds(dynamics, sample.state, control, time - sample.time);
      motion.samples.push_back({time, next, control, {}});
    }
  }
  motion.ran_away = false;
  return motion;
}

std::size_t sample_count(const Dynamics& dynamics, double start_speed, const Track& track) {
  std::size_t count = 1;
  double speed = start_speed;
  for (std::size_t interval = 0; interval < track.controls.size(); ++interval) {
    count += steps_in(dynamics, speed, track, interval);
    speed += track.controls[interval].acceleration * (track.times[interval + 1] - track.times[interval]);
  }
  return count;
}

}  // namespace lanefree::verifier
