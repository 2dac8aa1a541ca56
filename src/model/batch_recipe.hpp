#pragma once

#include "lanefree/scenario.hpp"

namespace lanefree {

/// Throws InputError if the recipe contradicts itself, the vehicle types or the road.
void check_recipe(const Scenario& scenario, const Batch& batch);

/// The default recipe with a mix, its distances and speed suited to the scenario's road and types, which have been
/// checked.
Batch fitted_recipe(const Scenario& scenario, const std::map<std::string, double>& mix);

}  // namespace lanefree
