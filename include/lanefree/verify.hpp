#pragma once

#include <optional>
#include <string>
#include <vector>

#include "lanefree/plan.hpp"
#include "lanefree/scenario.hpp"

namespace lanefree {

/// One way in which a plan fails.
struct Fault {
  enum class Kind { shape, limit, goal, vehicle_gap, road_gap };
  Kind kind = Kind::shape;
  std::vector<std::string> vehicles;  ///< who
  double time = 0.0;                  ///< s, when it is worst
  double excess = 0.0;                ///< by how much, in the unit of what was broken
  std::string message;                ///< all of that as one sentence
};

struct Score {
  double crossing_time = 0.0;               ///< s
  double time_bound = 0.0;                  ///< s, the longest straight dash at full acceleration
  std::optional<double> least_vehicle_gap;  ///< m; none with one vehicle
  double least_road_gap = 0.0;              ///< m
  double peak_lateral_acceleration = 0.0;   ///< m/s²
  double peak_jerk = 0.0;                   ///< m/s³
  double acceleration_effort = 0.0;         ///< m²/s³, the integral of acceleration squared, summed over vehicles
};

struct Verdict {
  bool ok = false;
  std::vector<Fault> faults;
  Score score;
};

/// Drives the plan's controls from the scenario's starts, and checks margins, limits and goals over continuous time.
Verdict verify(const Scenario& scenario, const Plan& plan);

}  // namespace lanefree
