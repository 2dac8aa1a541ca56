#pragma once

#include <cstdint>

#include "plan/fast/problem.hpp"

namespace lanefree::fast {

/// For the search, at crossing times near `duration`. A coarse grid overstates the room that a body sweeps, which the
/// slack gives back. A sketch is never a plan.
Resolution sketch_resolution(double duration);

/// For plans: what holds here keeps the scenario's own margins.
Resolution plan_resolution(const Scenario& scenario, double duration);

/// The work, as work_done counts it, for the main search.
std::int64_t search_budget(int vehicles, double effort);

/// Seconds past which a search that began at `shortest` gives up: more time is not what it lacks.
double longest_crossing(double shortest);

}  // namespace lanefree::fast
