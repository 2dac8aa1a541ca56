#pragma once

#include <array>
#include <cmath>

#include "model/dynamics.hpp"

namespace lanefree::dual {

/// Integrates the single-track model from one node to the next, for double or Jet.
///
/// The speed is linear in time, and given the speed the yaw rate and sideslip obey a linear system. So an implicit
/// stage is one 2 × 2 solve, and the stiffness of low speeds costs nothing.
struct Shot {
  const Dynamics* dynamics = nullptr;
  double share = 0.0;  ///< of the crossing time
  int steps = 1;

  /// From yaw rate, sideslip, heading, first speed, last speed, steering and crossing time,
  /// to the last yaw rate, sideslip and heading, and the way made east and north.
  template <class Scalar>
  std::array<Scalar, 5> operator()(const std::array<Scalar, 7>& in) const {
    std::array<Scalar, 5> state = {in[0], in[1], in[2], Scalar{}, Scalar{}};
    const Scalar gain = (1.0 / steps) * (in[4] - in[3]);
    const Scalar duration = (share / steps) * in[6];
    for (int i = 0; i < steps; ++i) step(state, in[3] + i * gain, gain, in[5], duration);
    return state;
  }

 private:
  // The L-stable SDIRK method of order 4 in Hairer and Wanner's Solving Ordinary Differential Equations II.
  static constexpr int stages = 5;
  static constexpr double diagonal = 0.25;
  static constexpr std::array<double, stages> stage_time = {0.25, 0.75, 0.55, 0.5, 1.0};
  static constexpr std::array<std::array<double, stages>, stages> tableau = {
      {{diagonal},
       {0.5, diagonal},
       {17.0 / 50, -1.0 / 25, diagonal},
       {371.0 / 1360, -137.0 / 2720, 15.0 / 544, diagonal},
       {25.0 / 24, -49.0 / 48, 125.0 / 16, -85.0 / 12, diagonal}}};

  /// The yaw rate and sideslip y for which y = known + span·y'.
  template <class Scalar>
  std::array<Scalar, 2> settle(const std::array<Scalar, 3>& known, const Scalar& speed, const Scalar& steering,
                               const Scalar& span) const {
    const VehicleType& type = dynamics->type;
    const double front = type.front_axle * type.front_stiffness;
    const double rear = type.rear_axle * type.rear_stiffness;
    const bool crawling = speed < slip_speed_floor;
    const Scalar per_speed = crawling ? Scalar{1 / slip_speed_floor} : 1.0 / speed;
    const Scalar rolling = crawling ? (1 / slip_speed_floor) * (span * speed) : span;  // span·V/U
    const Scalar damped = span * per_speed;
    const Scalar slipping = rolling * per_speed;

    const Scalar yaw_yaw = 1.0 + (type.front_axle * front + type.rear_axle * rear) / type.yaw_inertia * damped;
    const Scalar yaw_slip = (front - rear) / type.yaw_inertia * rolling;
    const Scalar slip_yaw = rolling + (front - rear) / type.mass * (damped * per_speed);
    const Scalar slip_slip = 1.0 + (type.front_stiffness + type.rear_stiffness) / type.mass * slipping;
    const Scalar yaw = known[0] + front / type.yaw_inertia * (rolling * steering);
    const Scalar slip = known[1] + type.front_stiffness / type.mass * (slipping * steering);
    const Scalar inverse = 1.0 / (yaw_yaw * slip_slip - yaw_slip * slip_yaw);
    return {inverse * (slip_slip * yaw - yaw_slip * slip), inverse * (yaw_yaw * slip - slip_yaw * yaw)};
  }

  template <class Scalar>
  void step(std::array<Scalar, 5>& state, const Scalar& first_speed, const Scalar& gain, const Scalar& steering,
            const Scalar& duration) const {
    using std::cos;
    using std::sin;
    const std::array<Scalar, 3> before = {state[0], state[1], state[2]};
    std::array<std::array<Scalar, 3>, stages> changes;  // duration × slope
    for (int i = 0; i < stages; ++i) {
      std::array<Scalar, 3> known = before;
      for (int j = 0; j < i; ++j) {
        for (int k = 0; k < 3; ++k) known[k] = known[k] + tableau[i][j] * changes[j][k];
      }
      const Scalar speed = first_speed + stage_time[i] * gain;
      const auto [yaw_rate, sideslip] = settle(known, speed, steering, diagonal * duration);
      changes[i] = {1 / diagonal * (yaw_rate - known[0]), 1 / diagonal * (sideslip - known[1]), duration * yaw_rate};
      const Scalar heading = known[2] + diagonal * changes[i][2];
      const Scalar course = dynamics->sideslip_in_course ? heading + sideslip : heading;
      const Scalar way = tableau.back()[i] * (duration * speed);
      // The last stage is the step's result.
      state = {yaw_rate, sideslip, heading, state[3] + way * cos(course), state[4] + way * sin(course)};
    }
  }
};

}  // namespace lanefree::dual
