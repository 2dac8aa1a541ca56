#pragma once

#include "plan/lanes/reference_line.hpp"
#include "plan/lanes/speeds.hpp"

// How fast a line's bends can be taken.
namespace lanefree::lanes {

/// Metres over which curvature should build up: longer under a jerk limit.
double ramp_for(const LanePath& path, const VehicleType& type);

/// A zone for each bend, at `share` of the speed that the type's limits allow there.
std::vector<SpeedZone> bend_zones(const ReferenceLine& reference, VehicleType type, double share);

}  // namespace lanefree::lanes
