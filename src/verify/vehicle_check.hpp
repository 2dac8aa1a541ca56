#pragma once

#include <vector>

#include "lanefree/verify.hpp"
#include "verify/motion.hpp"

namespace lanefree::verifier {

struct VehicleFindings {
  std::vector<Fault> faults;
  double peak_lateral_acceleration = 0.0;  ///< m/s²
};

/// Checks one vehicle's limits at every instant, and its goal.
VehicleFindings check_vehicle(const Vehicle& vehicle, const Track& track, const Motion& motion);

}  // namespace lanefree::verifier
