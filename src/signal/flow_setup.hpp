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
  std::vector<double> time_gap_scales;                       ///< by link
  std::map<std::string, double> shares;                      ///< of the arrivals, by type
  std::map<std::string, std::vector<Discharge>> discharges;  ///< by type and link; all 0 without a signal
  std::vector<double> greens;                                ///< s by phase: Webster's plan, where he is in control
  std::vector<double> equivalents;  ///< by link: what one of its vehicles counts for with a driver who picks a lane
};

/// Calibrates the drivers, measures their queues, and designs the signal for the request's volumes.
FlowSetup set_up_flow(Runner& runner, SaturationMeter& meter, const Scenario& scenario,
                      const SimulatedFlowRequest& request);

}  // namespace lanefree::signals
