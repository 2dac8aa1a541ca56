#pragma once

#include <array>
#include <filesystem>
#include <string>
#include <vector>

#include "signal/logic/line_up.hpp"

namespace lanefree::sumo {

/// All that the cross's net depends on.
struct NetworkPlan {
  Intersection intersection;
  double road_length = 0.0;  ///< m of each edge: the arm, and the road beyond it for vehicles that do not fit
  double widest = 0.0;       ///< m, of the vehicles

  /// m/s by turn; `through` is the arms' too. A lane has one limit, so slower types get a speed factor.
  std::array<double, arm_count> speeds{};

  double speed(Turn turn) const { return speeds[static_cast<int>(turn)]; }
  bool operator==(const NetworkPlan&) const = default;
};

NetworkPlan plan_network(const Scenario& scenario, const std::vector<signals::Entrant>& entrants);

/// What makes the net's limit on the vehicle's turn its own cornering speed.
double speed_factor(const NetworkPlan& plan, const Scenario& scenario, const signals::Entrant& entrant);

/// Metres along its exit edge at which a vehicle leaves the simulation: past both the arm's end and its finish.
double arrival_position(const Scenario& scenario, const signals::Entrant& entrant);

std::string entry_edge(Arm arm);
std::string exit_edge(Arm arm);

/// The .net.xml, from netconvert. Its signal's links are in the order of `movements`.
std::string build_network(const NetworkPlan& plan, const std::filesystem::path& netconvert);

}  // namespace lanefree::sumo
