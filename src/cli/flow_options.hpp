#pragma once

#include <vector>

#include "cli/options.hpp"
#include "lanefree/flow.hpp"

// What `flow` and `sweep --study flow` have in common.
namespace lanefree::cli {

/// --duration, --warm-up, --replications and --no-capacity.
std::vector<Option> run_length_options(FlowOptions& target);

/// With no path, the plain cross with full-size cars.
Scenario load_flow_scenario(const ScenarioArgument& argument);

}  // namespace lanefree::cli
