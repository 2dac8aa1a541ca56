#pragma once

#include "model/road.hpp"

namespace lanefree {

/// Throws InputError unless the signal's phases, if there are any, name ways across the road.
void check_phases(const Intersection& intersection, const Road& road);

/// Throws InputError unless the demand has traffic, and all of it has a way across and a known type.
void check_demand(const Scenario& scenario, const Road& road);

}  // namespace lanefree
