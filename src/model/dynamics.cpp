#include "model/dynamics.hpp"

#include <algorithm>
#include <cmath>

#include "geometry/vector.hpp"

namespace lanefree {
namespace {

State moved(const State& state, const State& slope, double duration) {
  return {state.yaw_rate + duration * slope.yaw_rate,
          state.sideslip + duration * slope.sideslip,
          state.speed + duration * slope.speed,
          state.x + duration * slope.x,
          state.y + duration * slope.y,
          state.heading + duration * slope.heading};
}

}  // namespace

State Dynamics::slope(const State& state, Control control) const {
  const double floor = std::max(state.speed, slip_speed_floor);
  const double front = type.front_stiffness *
                       (state.speed * (control.steering - state.sideslip) - type.front_axle * state.yaw_rate) / floor;
  const double rear = type.rear_stiffness * (type.rear_axle * state.yaw_rate - state.speed * state.sideslip) / floor;
  const Point course = direction(state.heading + (sideslip_in_course ? state.sideslip : 0.0));
  return {.yaw_rate = (type.front_axle * front - type.rear_axle * rear) / type.yaw_inertia,
          .sideslip = ((front + rear) / type.mass - state.speed * state.yaw_rate) / floor,
          .speed = control.acceleration,
          .x = state.speed * course.x,
          .y = state.speed * course.y,
          .heading = state.yaw_rate};
}

double Dynamics::lateral_stiffness(double speed) const {
  // The larger diagonal term plus the geometric mean of the other two bounds a 2 × 2 matrix's eigenvalues.
  const double floor = std::max(speed, slip_speed_floor);
  const double front = type.front_axle * type.front_stiffness;
  const double rear = type.rear_axle * type.rear_stiffness;
  const double yaw = (type.front_axle * front + type.rear_axle * rear) / type.yaw_inertia;
  const double slip = (type.front_stiffness + type.rear_stiffness) / type.mass;
  const double balance = std::abs(rear - front);
  return std::max(yaw, slip) / floor +
         std::sqrt(balance / type.yaw_inertia * (1 + balance / (type.mass * floor * floor)));
}

State Dynamics::step(const State& state, Control control, double duration) const {
  const State k1 = slope(state, control);
  const State k2 = slope(moved(state, k1, duration / 2), control);
  const State k3 = slope(moved(state, k2, duration / 2), control);
  const State k4 = slope(moved(state, k3, duration), control);
  return moved(moved(moved(moved(state, k1, duration / 6), k2, duration / 3), k3, duration / 3), k4, duration / 6);
}

State Dynamics::advance(State state, Control control, double duration) const {
  constexpr double longest_step = 0.025;  // s
  constexpr double steps_per_time_constant = 2.5;
  const double slowest = std::min(state.speed, state.speed + control.acceleration * duration);
  const double rate = std::max(1 / longest_step, steps_per_time_constant * lateral_stiffness(slowest));
  const int steps = std::max(1, static_cast<int>(std::ceil(duration * rate)));
  for (int i = 0; i < steps; ++i) state = step(state, control, duration / steps);
  return state;
}

Dynamics dynamics_of(const Scenario& scenario, const Vehicle& vehicle) {
  return {scenario.types.at(vehicle.type), scenario.sideslip_in_course};
}

State start_state(const Vehicle& vehicle) {
  return {.speed = vehicle.speed, .x = vehicle.start.x, .y = vehicle.start.y, .heading = vehicle.start.heading};
}

std::vector<State> drive(const Dynamics& dynamics, State start, const Track& track, const std::vector<double>& times) {
  std::vector<State> states;
  states.reserve(times.size());
  State state = start;
  double now = track.times.front();
  std::size_t interval = 0;
  for (const double time : times) {
    for (; interval + 1 < track.controls.size() && track.times[interval + 1] < time; ++interval) {
      state = dynamics.advance(state, track.controls[interval], track.times[interval + 1] - now);
      now = track.times[interval + 1];
    }
    state = dynamics.advance(state, track.controls[interval], time - now);
    now = time;
    states.push_back(state);
  }
  return states;
}

double dash_time(const VehicleType& type, double start_speed, double distance) {
  const double acceleration = type.max_acceleration;
  const double peak = std::min(type.max_speed, std::sqrt(start_speed * start_speed + 2 * acceleration * distance));
  const double run_up = (peak * peak - start_speed * start_speed) / (2 * acceleration);
  return (peak - start_speed) / acceleration + (distance - run_up) / type.max_speed;
}

double time_bound(const Scenario& scenario) {
  double longest = 0.0;
  for (const Vehicle& vehicle : scenario.vehicles) {
    const double distance = norm(position(vehicle.goal) - position(vehicle.start));
    longest = std::max(longest, dash_time(scenario.types.at(vehicle.type), vehicle.speed, distance));
  }
  return longest;
}

}  // namespace lanefree
