#pragma once

#include "study/flow/capacity_search.hpp"

namespace lanefree::flow {

/// Growth up to this counts as none: a queue that is nearly full drifts by as much while it settles.
constexpr double steady_growth = 0.02;

/// Runs just over a finding's capacity and just under it, on arrivals that the search has not seen, and for long enough
/// that slow queues settle however short the search was. One run decides a side if it is plain; else several do.
CapacityCheck check_capacity(Runner& runner, const CapacityFinding& finding, const StepListener& on_step);

}  // namespace lanefree::flow
