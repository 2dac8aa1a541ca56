#pragma once

#include "lanefree/planner.hpp"

namespace lanefree::dual {

/// The published formulation, for a scenario and options that have been checked.
PlanSummary solve(const Scenario& scenario, const PlanOptions& options);

}  // namespace lanefree::dual
