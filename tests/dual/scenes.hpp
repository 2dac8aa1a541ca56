#pragma once

#include "lanefree/scenario.hpp"
#include "support/headings.hpp"

namespace lanefree::testing {

/// 60 m straight on, from 10 m/s.
inline Vehicle northbound() { return {"S", "car", {2.5, -25.0, north}, 10.0, {2.5, 35.0, north}}; }

/// Would meet `northbound` in the junction, if both dashed.
inline Vehicle westbound() { return {"E", "car", {29.0, 2.5, 2 * north}, 10.0, {-31.0, 2.5, 2 * north}}; }

inline Vehicle turning_right(double speed) { return {"R", "car", {2.5, -20.0, north}, speed, {25.0, -2.5, 0.0}}; }

inline Scenario scenario_of(std::vector<Vehicle> vehicles) { return {.vehicles = std::move(vehicles)}; }

}  // namespace lanefree::testing
