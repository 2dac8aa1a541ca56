#pragma once

#include <vector>

#include "lanefree/verify.hpp"
#include "verify/motion.hpp"

namespace lanefree::verifier {

struct VehicleFindings {
  std::vector<Fault> faults;
  double peak_lateral_acceleration = 0.0;  ///< m/s²
  double peak_jerk = 0.0;                  ///< m/s³
  double acceleration_effort = 0.0;        ///< m²/s³

  void add_to(Verdict& verdict) const;
};

/// Checks one vehicle's limits at every instant. `top_speed` is its type's, or the road's where that is lower.
VehicleFindings check_limits(const Track& track, const Motion& motion, double top_speed);

/// Checks the limits of a batch's vehicle, and its goal.
VehicleFindings check_vehicle(const Vehicle& vehicle, const Track& track, const Motion& motion);

}  // namespace lanefree::verifier
