#pragma once

#include <optional>
#include <string>
#include <vector>

#include "lanefree/plan.hpp"
#include "lanefree/scenario.hpp"

namespace lanefree {

/// One way in which a plan fails.
struct Fault {
  enum class Kind { shape, limit, goal, vehicle_gap, road_gap, gate, pedestrian_gap };
  Kind kind = Kind::shape;
  std::vector<std::string> vehicles;  ///< who
  double time = 0.0;                  ///< s, when it is worst
  double excess = 0.0;                ///< by how much, in the unit of what was broken
  std::string message;                ///< all of that as one sentence
};

/// docs/verifier.md defines each figure. A plan with a fault of shape gets only `time_bound`.
struct Score {
  double crossing_time = 0.0;                  ///< s
  double time_bound = 0.0;                     ///< s, the longest straight dash at full acceleration; 0 for a flow
  std::optional<double> least_vehicle_gap;     ///< m, to within 1 mm; none if no two meet
  double least_road_gap = 0.0;                 ///< m, to within 1 mm
  double peak_lateral_acceleration = 0.0;      ///< m/s²
  double peak_jerk = 0.0;                      ///< m/s³, the change of the acceleration vector over any 0.5 s
  double acceleration_effort = 0.0;            ///< m²/s³, the integral of acceleration squared, summed over vehicles
  std::optional<double> least_pedestrian_gap;  ///< m, to within 1 mm; none if no vehicle meets anyone
};

struct Verdict {
  bool ok = false;
  std::vector<Fault> faults;
  Score score;
  bool flow = false;               ///< the plan was judged as a flow's, not as one for the scenario's vehicles
  std::vector<std::string> notes;  ///< what else to know, such as that the plan was made for other kerbs

  /// False for a plan so malformed that it has no motion, and so no score.
  bool can_be_driven() const;
};

/// Drives the plan's controls from the scenario's starts, and checks margins, limits and goals over continuous time.
/// A flow's plan, whose tracks name their types, is driven from its entry states, and has gates in place of goals.
/// Any plan gets a verdict. Throws InputError only for a scenario with a value out of range.
Verdict verify(const Scenario& scenario, const Plan& plan);

}  // namespace lanefree
