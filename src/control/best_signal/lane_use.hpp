#pragma once

#include <vector>

#include "signal/logic/junction.hpp"

// Which of an approach's lanes serve which movements.
namespace lanefree::best_signal {

/// Neighbouring lanes, counted from 0 at the kerb.
struct LaneRange {
  int first = 0;
  int last = 0;

  int count() const { return last - first + 1; }
  auto operator<=>(const LaneRange&) const = default;  // NOLINT(modernize-use-nullptr): it compares with 0
};

/// By movement of one approach, from the kerb's side to the far side.
using LaneUse = std::vector<LaneRange>;

/// One movement of an approach, in that order.
struct ApproachMovement {
  int receiving_lanes = 1;
  double flow_ratio = 0.0;  ///< its volume over one lane's saturation flow
  bool turns_across = false;
};

/// Every use in which no paths cross, no lane is idle, and no movement has more lanes than receive it.
std::vector<LaneUse> lane_uses(int lanes, const std::vector<ApproachMovement>& movements);

/// Of those, the one whose busiest lanes need the least green under that phasing. Empty if there is none.
LaneUse balanced_lane_use(int lanes, const std::vector<ApproachMovement>& movements, signals::TurnPhasing phasing);

/// A turn ends in the lanes nearest to its own side, and straight on in those most nearly in line.
std::vector<Connection> connections_of(const Road& road, int movement, LaneRange lanes);

}  // namespace lanefree::best_signal
