#pragma once

#include "model/dynamics.hpp"
#include "plan/lanes/guide.hpp"
#include "plan/lanes/speeds.hpp"

namespace lanefree::lanes {

/// Steers the exact model along a guide at the given speeds. The track's controls, driven alone, give its states.
Track follow(const Dynamics& dynamics, const Guide& guide, const Pose& start, const SpeedProfile& profile);

/// The factor by which a track corners too fast for its yaw rate, lateral acceleration or jerk; infinity where slowing
/// would not help. It keeps to its limits at 1 or less. The track's knots must be a control step apart.
double haste_of(const VehicleType& type, const Track& track);

/// The same motion with no knot between two equal controls.
Track without_idle_knots(const Track& track);

}  // namespace lanefree::lanes
