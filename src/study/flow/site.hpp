#pragma once

#include <string>
#include <vector>

#include "model/arrivals.hpp"

namespace lanefree::flow {

/// The movements of one leg that share incoming lanes, and so a queue. Only those with traffic are listed.
struct LaneGroup {
  std::vector<int> movements;
  int lanes = 0;
  double volume = 0.0;  ///< veh/h
};

/// The lane groups of one leg.
struct Approach {
  std::string name;  ///< as in "NB"; the leg's own where compass names do not fit
  int leg = 0;
  std::vector<int> groups;
  std::vector<int> movements;
};

/// What the study works out from a scenario once, for every control.
struct Site {
  /// The scenario must have been checked, and must outlive the junction.
  explicit Site(const Scenario& studied);

  const Scenario& scenario;
  Road road;
  std::vector<double> rates;  ///< veh/h by movement
  double volume = 0.0;        ///< veh/h in all
  std::vector<LaneGroup> groups;
  int lanes = 0;                     ///< incoming, of all groups
  std::vector<Approach> approaches;  ///< those with traffic

  std::vector<std::vector<double>> free_flow_times;  ///< s, by movement and type; 0 for a pair that never arrives

  /// When a vehicle would leave if it had the road to itself. Delay counts from then, under every control.
  double due(const Arrival& arrival) const { return arrival.time + free_flow_times[arrival.movement][arrival.type]; }
};

/// Seconds that a lone vehicle needs from gate to gate on a movement's quickest lane path. It enters at the road's
/// speed, and is as quick as its limits and the road's allow.
double free_flow_time(const Scenario& scenario, const Road& road, int movement, const VehicleType& type);

}  // namespace lanefree::flow
