#pragma once

#include "signal/flow_setup.hpp"

namespace lanefree::signals {

/// All but a signal's timings and heads, and the notes.
SimulatedFlow read_passages(const Scenario& scenario, const Road& road, const SimulatedFlowRequest& request,
                            const sumo::Job& job, const sumo::JobResult& result);

SimulatedFlow read_flow(const Scenario& scenario, const FlowSetup& setup, const SimulatedFlowRequest& request,
                        const sumo::Job& job, const sumo::JobResult& result);

}  // namespace lanefree::signals
