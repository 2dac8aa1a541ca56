#pragma once

#include "lanefree/scenario.hpp"

namespace lanefree {

/// Throws InputError for the first value out of range, pose off the road, or pair of overlapping starts or goals.
void check_scenario(const Scenario& scenario);

}  // namespace lanefree
