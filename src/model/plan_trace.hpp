#pragma once

#include "lanefree/plan.hpp"
#include "lanefree/scenario.hpp"
#include "model/trace.hpp"

namespace lanefree {

/// Drives a well-formed plan and samples it from 0 to its crossing time, at most `longest_step` seconds apart.
Trace trace_of(const Scenario& scenario, const Plan& plan, double longest_step);

}  // namespace lanefree
