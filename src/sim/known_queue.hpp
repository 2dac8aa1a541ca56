#pragma once

#include <algorithm>

#include "model/gates.hpp"

// What `coordination.range` lets a control know. Vehicles come up to a gate at road speed and a gate's headway apart,
// so the range is both a time to plan ahead and a number of vehicles in each lane. Both are worked out for cars.
namespace lanefree::sim {

/// A car, or the first type where there is none.
inline const VehicleType& usual_type(const Scenario& scenario) {
  const auto car = scenario.types.find("car");
  return (car != scenario.types.end() ? car : scenario.types.begin())->second;
}

/// Seconds before it enters from which a queued vehicle is known.
inline double known_time(const Scenario& scenario) {
  return scenario.coordination.range / std::min(scenario.demand.speed, usual_type(scenario).max_speed);
}

/// The first in a lane, and those that could follow it in that time.
inline int known_vehicles(const Scenario& scenario) {
  const VehicleType& type = usual_type(scenario);
  const GatePass pass = {0.0, std::min(scenario.demand.speed, type.max_speed), type.length, type.max_deceleration};
  return 1 + static_cast<int>(known_time(scenario) / earliest_pass(scenario, pass, pass));
}

}  // namespace lanefree::sim
