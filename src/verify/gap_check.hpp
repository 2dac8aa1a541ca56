#pragma once

#include <span>
#include <vector>

#include "lanefree/verify.hpp"
#include "verify/encounter.hpp"

namespace lanefree::verifier {

/// Units of work for the gaps of one batch, each about a polygon's corner probed: some seconds in all.
inline constexpr long gap_budget = 80'000'000;

struct GapFindings {
  std::vector<Fault> faults;
  double least_gap = 0.0;  ///< m; infinity where there is nothing to meet
};

/// The obstacles and the kerbs.
std::vector<Hazard> road_hazards(const Scenario& scenario);

inline Hazard vehicle_hazard(const Scenario& scenario, const Sweep& vehicle) {
  return {.vehicle = &vehicle, .time_gap = scenario.safety.time_gap};
}

/// One vehicle against hazards that are all vehicles or all polygons. `known` is a gap that was met elsewhere, and
/// counts toward the least. Running out of `budget` is a fault.
GapFindings check_gaps(const Safety& safety, const Sweep& vehicle, std::span<const Hazard> hazards, double known,
                       long& budget);

/// Of a whole batch.
GapFindings check_vehicle_gaps(const Scenario& scenario, const std::vector<Sweep>& sweeps);
GapFindings check_road_gaps(const Scenario& scenario, const std::vector<Sweep>& sweeps);

}  // namespace lanefree::verifier
