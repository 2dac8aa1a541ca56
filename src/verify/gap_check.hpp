#pragma once

#include <vector>

#include "lanefree/verify.hpp"
#include "verify/sweep.hpp"

namespace lanefree::verifier {

struct GapFindings {
  std::vector<Fault> faults;
  double least_gap = 0.0;  ///< m; infinity where there is nothing to meet
};

/// Each takes a sweep for every vehicle, in the scenario's order.
GapFindings check_vehicle_gaps(const Scenario& scenario, const std::vector<Sweep>& sweeps);
GapFindings check_road_gaps(const Scenario& scenario, const std::vector<Sweep>& sweeps);

}  // namespace lanefree::verifier
