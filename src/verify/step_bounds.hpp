#pragma once

#include "model/dynamics.hpp"

namespace lanefree::verifier {

/// Upper bounds on magnitudes, which hold at every instant of one integration step.
struct StepBounds {
  double yaw_acceleration = 0.0;       ///< rad/s²
  double yaw_jerk = 0.0;               ///< rad/s³
  double sideslip_acceleration = 0.0;  ///< rad/s²
  double corner_acceleration = 0.0;    ///< m/s², of any point of the body
};

/// For a duration under 1 / lateral_stiffness, in which the speed stays above -1 m/s.
StepBounds step_bounds(const Dynamics& dynamics, const State& start, Control control, double duration);

/// The most that a quantity can stray from the straight line between its values at the two ends of a duration,
/// given a bound on its second derivative.
inline double chord_error(double second_derivative, double duration) {
  return second_derivative * duration * duration / 8;
}

}  // namespace lanefree::verifier
