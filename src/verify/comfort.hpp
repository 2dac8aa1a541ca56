#pragma once

#include "verify/motion.hpp"
#include "verify/peak.hpp"

namespace lanefree::verifier {

/// m/s³. Controls jump at their knots, where true jerk has no bound, so this is the greatest change of the acceleration
/// that a passenger feels (forward, and speed × yaw rate sideways) over half a second, divided by that time.
/// Its time is that half second's end.
Peak peak_jerk(const Motion& motion);

/// m²/s³, the integral of the squared forward acceleration.
double acceleration_effort(const Motion& motion);

}  // namespace lanefree::verifier
