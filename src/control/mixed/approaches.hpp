#pragma once

#include <algorithm>
#include <deque>
#include <list>
#include <vector>

#include "control/mixed/lane_vehicle.hpp"
#include "model/gates.hpp"

namespace lanefree::mixed {

/// s before its gate at which a vehicle comes into sight, of drivers and of the controller.
inline constexpr double sight = 6.0;

/// One incoming lane.
struct Approach {
  std::deque<LaneVehicle> outside;  ///< in sight, or waiting at the gate; each `entered` is when it is due there
  std::deque<LaneVehicle*> inside;  ///< in order, until they are well past their exits
  std::optional<GatePass> last_automated;
  double first_since = 0.0;  ///< s at which the first outside came to be first
  double chosen = -never;    ///< s at which the latest vehicle chose it
  double load = 0.0;         ///< vehicles outside, where a turn that will hold the lane up counts as several

  /// The first that has no leave to go across yet; null if there is none inside.
  LaneVehicle* next_to_cross() const {
    const auto found = std::ranges::find_if(inside, [](const LaneVehicle* one) { return one->leave != Leave::across; });
    return found != inside.end() ? *found : nullptr;
  }
};

/// All who keep to lanes, or may have to.
struct LaneTraffic {
  std::vector<Approach> approaches;
  std::list<LaneVehicle> inside;  ///< in order of entry
  double now = 0.0;

  /// s until it passes its gate at the soonest; 0 for one that is inside.
  double time_to_gate(const LaneVehicle& one) const { return std::max(one.entered - now, 0.0); }
};

}  // namespace lanefree::mixed
