#pragma once

#include "control/mixed/route_table.hpp"

namespace lanefree::mixed {

/// One for each of the junction's links and each type that can take it, with no stopping places or look-alikes yet.
/// Each can be driven at any speed, from a stop too. Throws InputError if a type can take no link of its movement.
std::vector<LaneRoute> lane_routes(const Scenario& planned, const Scenario& actual, const signals::Junction& junction);

}  // namespace lanefree::mixed
