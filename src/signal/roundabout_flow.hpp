#pragma once

#include <map>
#include <string>
#include <vector>

#include "signal/flow.hpp"
#include "signal/logic/roundabout.hpp"
#include "signal/sumo/job.hpp"

namespace lanefree::signals {

/// Makes the jobs of a scenario's flows through its roundabout, and reads their results.
///
/// A leg that ends before the roundabout's curves do is taken on until they have. The time that the extra road takes at
/// its speed comes off each vehicle's, which leaves it timed between the scenario's own gates.
class RoundaboutFlow {
 public:
  /// The scenario must outlive it. The arrivals' types must be those of its mix.
  RoundaboutFlow(const Scenario& scenario, Roundabout roundabout, const Driver& driver);

  sumo::Job job(const SimulatedFlowRequest& request) const;
  SimulatedFlow read(const SimulatedFlowRequest& request, const sumo::Job& job, const sumo::JobResult& result) const;

 private:
  double speed_factor(const VehicleType& type, int link) const;
  sumo::LaneChoice lane_choice(const std::string& type, int link, double road_length) const;

  const Scenario& scenario_;
  Roundabout roundabout_;
  Driver driver_;
  std::map<std::string, double> shares_;  ///< of the mix, in the order of the roundabout's bodies
  std::vector<double> speeds_;            ///< m/s by edge: the fastest type's
  std::vector<double> gates_;             ///< m by leg, out from the junction's centre
};

}  // namespace lanefree::signals
