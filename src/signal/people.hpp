#pragma once

#include <vector>

#include "signal/flow.hpp"
#include "signal/sumo/job.hpp"

// The people of a flow in SUMO: into its job, and out of its result.
namespace lanefree::signals {

/// To a job that has its net and routes. Does nothing where there are no crosswalks.
void add_people(sumo::Job& job, const Scenario& scenario, const SimulatedFlowRequest& request,
                std::vector<Crosswalk> crosswalks);

/// Fills in the walks and what was driven, adds people and crossings to any trace, and writes the request's CSV file.
void read_people(SimulatedFlow& flow, const Scenario& scenario, const Road& road, const SimulatedFlowRequest& request,
                 const sumo::Job& job, const sumo::JobResult& result);

}  // namespace lanefree::signals
