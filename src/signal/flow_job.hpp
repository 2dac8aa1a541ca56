#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "signal/flow.hpp"
#include "signal/saturation.hpp"

namespace lanefree::signals {

/// What a flow's job and the reading of its result have in common.
struct FlowSetup {
  std::shared_ptr<const Junction> junction;
  Driver driver;
  std::map<std::string, double> shares;                      ///< of the arrivals, by type
  std::map<std::string, std::vector<Discharge>> discharges;  ///< by type and link; all 0 at an all-way stop
};

FlowSetup set_up_flow(Runner& runner, SaturationMeter& meter, const Scenario& scenario,
                      const SimulatedFlowRequest& request);

/// Throws InputError for an arrival that is wider than its lanes.
sumo::Job flow_job(Runner& runner, const Scenario& scenario, const FlowSetup& setup,
                   const SimulatedFlowRequest& request);

}  // namespace lanefree::signals
