#pragma once

#include <vector>

#include "cli/options.hpp"
#include "lanefree/flow.hpp"

// What `flow` and `sweep --study flow` have in common.
namespace lanefree::cli {

/// --duration, --warm-up, --replications, --no-capacity and --breakdowns.
std::vector<Option> run_length_options(FlowOptions& target);

/// With no path, the plain cross with full-size cars. The realistic preset comes before any --set.
Scenario load_flow_scenario(ScenarioArgument argument, bool is_realistic);

}  // namespace lanefree::cli
