#pragma once

#include "lanefree/scenario.hpp"

namespace lanefree {

/// The most vehicles that `with_vehicles` can give: what the start zone holds, or as many as are listed.
int most_vehicles(const Scenario& scenario);

/// The scenario with a batch of `count`: generated from its recipe, or the first of those listed.
/// The result lists its vehicles and has no recipe. Throws InputError past `most_vehicles`.
Scenario with_vehicles(const Scenario& scenario, int count);

/// The scenario, checked, with its vehicles generated afresh if it has a recipe, which it keeps. Throws InputError.
Scenario resolved(Scenario scenario);

}  // namespace lanefree
