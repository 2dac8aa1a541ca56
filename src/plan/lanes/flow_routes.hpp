#pragma once

#include "plan/lanes/route.hpp"

namespace lanefree::lanes {

/// From gate to gate, for each link of a movement that the type can drive. Beside the fastest, each has runs that lose
/// time on a leg and still cross the junction at full speed. It turns wide only if no link will do otherwise.
/// Throws InputError if none will even then.
std::vector<Route> flow_routes(const Roadway& roadway, int movement, int type);

}  // namespace lanefree::lanes
