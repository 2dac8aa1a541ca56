#pragma once

#include <map>
#include <string>

#include "lanefree/scenario.hpp"

namespace lanefree {

/// The share of each type that a batch uses, none of them 0.
std::map<std::string, double> type_shares(const Batch& batch);

/// Throws InputError if the recipe contradicts itself, the vehicle types or the road.
void check_recipe(const Scenario& scenario, const Batch& batch);

}  // namespace lanefree
