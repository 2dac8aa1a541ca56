#pragma once

#include "lanefree/planner.hpp"

namespace lanefree::fast {

/// lanefree's own planner, for a scenario and options that have been checked. docs/planner.md explains it.
PlanSummary solve(const Scenario& scenario, const PlanOptions& options);

}  // namespace lanefree::fast
