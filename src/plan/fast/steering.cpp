#include "plan/fast/steering.hpp"

#include <algorithm>

#include "geometry/vector.hpp"
#include "plan/fast/step_table.hpp"

namespace lanefree::fast {
namespace {

/// The yaw rate to add at the end of step k, for a critically damped return to the trajectory.
double correction(const State& state, const Trajectory& path, int k) {
  const double rate = std::min(3.0, 0.25 / path.step());  // 1/s
  const Point forward = {path[Column::forward_x][k], path[Column::forward_y][k]};
  const double offset = cross(forward, Point{state.x, state.y} - path.position(k));
  const double speed = std::max(state.speed, 3.0);
  return -std::min(1.0, state.speed / speed) *
         (2 * rate * (state.heading - path[Column::heading][k]) + rate * rate * offset / speed);
}

}  // namespace

Control steer(const Agent& agent, const Trajectory& path, int k, const State& state, double step) {
  const VehicleType& type = agent.dynamics.type;
  const double within_speeds = std::clamp<double>(path[Column::acceleration][k], (type.min_speed - state.speed) / step,
                                                  (type.max_speed - state.speed) / step);
  Control control = {std::clamp(within_speeds, -type.max_deceleration, type.max_acceleration)};
  const StepResponse response =
      agent.table->at((path[Column::speed][k] + path[Column::speed][k + 1]) / 2, path[Column::acceleration][k]);
  control.steering = response.yaw_rate[steering_used] * state.yaw_rate +
                     response.sideslip[steering_used] * state.sideslip +
                     response.turn[steering_used] * path[Column::turn][k];
  constexpr double slowest_steered = 0.3;  // m/s; below it steering has too little effect to correct with
  if (std::min(path[Column::speed][k], path[Column::speed][k + 1]) > slowest_steered) {
    const double wanted = path[Column::yaw_rate][k + 1] + correction(state, path, k);
    const double reached = agent.dynamics.advance(state, control, step).yaw_rate;
    control.steering += (wanted - reached) * response.turn[steering_used] / response.turn[yaw_rate_after];
  }
  control.steering = std::clamp(control.steering, -type.max_steering, type.max_steering);
  return control;
}

Track steer_along(const Agent& agent, const Trajectory& path, double duration) {
  const double step = duration / agent.steps;
  Track track = {.times = {0.0}, .states = {agent.start}};
  for (int k = 0; k < agent.steps; ++k) {
    track.controls.push_back(steer(agent, path, k, track.states.back(), step));
    track.states.push_back(agent.dynamics.advance(track.states.back(), track.controls.back(), step));
    track.times.push_back(k + 1 == agent.steps ? duration : (k + 1) * step);
  }
  return track;
}

}  // namespace lanefree::fast
