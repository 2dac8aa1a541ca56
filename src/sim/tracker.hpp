#pragma once

#include "base/random.hpp"
#include "model/driven_path.hpp"
#include "sim/reference.hpp"

// One vehicle drives its plan by itself. Its controller has the plan's own controls as feedforward, read ahead by the
// actuators' lag, and a proportional-derivative loop on each axis of the plan's Frenet frame, with a gyro's
// yaw rate fed back inside it. It sees only noisy
// measurements, and knows only its nominal type. The true model has the lags and the vehicle's own mass and tyres.
namespace lanefree::sim {

/// How one vehicle differs from what the planner assumed.
struct Deviations {
  double mass = 1.0;  ///< times the nominal, like the next two
  double front_stiffness = 1.0;
  double rear_stiffness = 1.0;
  double lateness = 0.0;     ///< s at its gate
  double extra_speed = 0.0;  ///< m/s there
};

/// `errors` have been scaled, here and below.
Deviations draw_deviations(const Errors& errors, Random& random);

/// Of a state from a reference. Across the path it is measured from the place that the vehicle has reached.
struct TrackingError {
  double along = 0.0;     ///< m, positive ahead
  double speed = 0.0;     ///< m/s
  double across = 0.0;    ///< m, positive to the left
  double heading = 0.0;   ///< rad
  double yaw_rate = 0.0;  ///< rad/s
  double reached = 0.0;   ///< s at which the reference is at that place
};
TrackingError tracking_error(const Reference& reference, double time, const State& state);

/// From gate to gate. `nominal` has the limits of the actuators, not those of the plan.
DrivenPath drive_reference(const Reference& reference, const Dynamics& nominal, const Errors& errors,
                           const Deviations& deviations, Random random);

}  // namespace lanefree::sim
