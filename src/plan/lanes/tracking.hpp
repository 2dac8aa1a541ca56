#pragma once

#include "model/dynamics.hpp"
#include "plan/lanes/reference_line.hpp"
#include "plan/lanes/speeds.hpp"

namespace lanefree::lanes {

/// The steering that, if held, would have the vehicle moving along its reference a moment later.
double steering_for(const Dynamics& dynamics, const ReferenceLine& reference, const FrenetPoint& place, State state,
                    double acceleration);

/// Steers the exact model along a reference at the given speeds. The track's controls, driven alone, give its states.
Track follow(const Dynamics& dynamics, const ReferenceLine& reference, const Pose& start, const SpeedProfile& profile);

/// The factor by which a track corners too fast for its yaw rate, lateral acceleration or jerk; infinity where slowing
/// would not help. It keeps to its limits at 1 or less. The track's knots must be a control step apart.
double limit_ratio(const VehicleType& type, const Track& track);

/// The same motion with no knot between two equal controls.
Track without_idle_knots(const Track& track);

}  // namespace lanefree::lanes
