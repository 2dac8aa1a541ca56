#pragma once

#include <gtest/gtest.h>

#include <string>

#include "geometry/vector.hpp"
#include "signal/logic/lanes.hpp"
#include "signal/simulator.hpp"

namespace lanefree::testing {

/// Adds a vehicle in the middle of a lane, `distance` metres from the centre, with its goal 35 m out.
inline Vehicle& add_vehicle(Scenario& scenario, Arm arm, Turn turn, double distance, int lane = 0) {
  const Pose line = signals::stop_line(scenario.intersection, arm, lane);
  const Point start = position(line) + (distance - half_width(scenario.intersection)) * outward(arm);
  const Point goal = 35.0 * outward(exit_arm(arm, turn));
  return scenario.vehicles.emplace_back(Vehicle{.id = "v" + std::to_string(scenario.vehicles.size()),
                                                .start = {start.x, start.y, line.heading},
                                                .goal = {goal.x, goal.y, 0.0}});
}

/// Rows of vehicles 7 m apart on every lane of every arm, with every turn among them.
inline Scenario busy_scenario(int rows, const Intersection& intersection = {}) {
  Scenario scenario{.intersection = intersection};
  scenario.signals.replications = 3;
  for (int row = 0; row < rows; ++row) {
    for (int arm = 0; arm < arm_count; ++arm) {
      for (int lane = 0; lane < intersection.lanes; ++lane) {
        add_vehicle(scenario, static_cast<Arm>(arm), static_cast<Turn>(1 + (row + arm + lane) % 3),
                    half_width(intersection) + 20.0 + 7.0 * row, lane);
      }
    }
  }
  return scenario;
}

inline constexpr SignalControl webster_humans{SignalPolicy::webster, false};
inline constexpr SignalControl pressure_humans{SignalPolicy::max_pressure, false};
inline constexpr SignalControl webster_automated{SignalPolicy::webster, true};
inline constexpr SignalControl pressure_automated{SignalPolicy::max_pressure, true};

class WithSumo : public ::testing::Test {
 protected:
  void SetUp() override {
#ifndef LANEFREE_HAS_SUMO
    GTEST_SKIP() << "built without SUMO";
#endif
  }
};

}  // namespace lanefree::testing
