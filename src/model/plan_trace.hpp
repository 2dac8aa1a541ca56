#pragma once

#include "lanefree/plan.hpp"
#include "lanefree/scenario.hpp"
#include "model/trace.hpp"

namespace lanefree {

/// Drives a well-formed plan and samples it from 0 to its crossing time, at most `longest_step` seconds apart.
Trace trace_of(const Scenario& scenario, const Plan& plan, double longest_step);

/// The whole of a flow's well-formed plan, at multiples of `step` seconds.
Trace flow_trace_of(const Scenario& scenario, const Plan& plan, double step);

/// Adds the part of a flow's well-formed track that falls in a trace, whose time 0 is `from` seconds into the flow.
void add_flow_track(Trace& trace, const Scenario& scenario, const Track& track, double from);

/// Likewise, of a person's walk, from when they came to the kerb.
void add_walk(Trace& trace, const Walk& walk, double came, double from);

}  // namespace lanefree
