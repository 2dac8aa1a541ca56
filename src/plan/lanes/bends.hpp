#pragma once

#include "plan/lanes/guide.hpp"
#include "plan/lanes/speeds.hpp"

// How fast a line's bends can be taken.
namespace lanefree::lanes {

/// Metres over which curvature should build up: longer under a jerk limit.
double ramp_for(const LanePath& path, const VehicleType& type);

/// A zone for each bend, at `share` of the speed that the type's limits allow there.
std::vector<Zone> bend_zones(const Guide& guide, VehicleType type, double share);

}  // namespace lanefree::lanes
