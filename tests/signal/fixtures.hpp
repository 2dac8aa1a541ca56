#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <numbers>
#include <string>

#include "geometry/vector.hpp"
#include "signal/logic/junction.hpp"
#include "signal/simulator.hpp"

namespace lanefree::testing {

/// The legs of the plain cross.
enum Arm { south, east, north, west };

/// Adds a vehicle in the middle of a lane, `distance` metres from the centre, with its goal 35 m out.
inline Vehicle& add_vehicle(Scenario& scenario, const Road& road, const RoadMovement& way, double distance, int lane) {
  return scenario.vehicles.emplace_back(
      Vehicle{.id = "v" + std::to_string(scenario.vehicles.size()),
              .start = road.incoming(way.from, lane, distance - road.legs()[way.from].setback),
              .goal = road.outgoing(way.to, 0, 35 - road.legs()[way.to].setback)});
}

inline Vehicle& add_vehicle(Scenario& scenario, int leg, Turn turn, double distance, int lane = 0) {
  const Road road(scenario.intersection);
  const auto is_it = [&](const RoadMovement& way) { return way.from == leg && way.turn == turn; };
  return add_vehicle(scenario, road, *std::ranges::find_if(road.movements(), is_it), distance, lane);
}

/// Rows of vehicles 7 m apart on every lane of every leg, with every movement among them.
inline Scenario busy_scenario(int rows, const Intersection& intersection = {}) {
  Scenario scenario{.intersection = intersection};
  scenario.signals.replications = 3;
  const Road road(intersection);
  for (int row = 0; row < rows; ++row) {
    for (int leg = 0; leg < std::ssize(road.legs()); ++leg) {
      std::vector<RoadMovement> ways = road.movements();
      std::erase_if(ways, [&](const RoadMovement& way) { return way.from != leg; });
      for (int lane = 0; lane < road.legs()[leg].lanes_in; ++lane) {
        add_vehicle(scenario, road, ways[(row + leg + lane) % ways.size()], road.legs()[leg].setback + 20 + 7 * row,
                    lane);
      }
    }
  }
  return scenario;
}

/// Legs A, B, ... of 3.5 m lanes with rounded kerbs, at these degrees anticlockwise from east.
inline Intersection star(const std::vector<double>& degrees, int lanes_in = 1) {
  Intersection intersection;
  for (const double angle : degrees) {
    intersection.legs.push_back({.name = std::string(1, static_cast<char>('A' + intersection.legs.size())),
                                 .direction = angle * std::numbers::pi / 180,
                                 .lanes_in = lanes_in,
                                 .lane_width = 3.5,
                                 .kerb_radius = 6});
  }
  return intersection;
}

/// With all of the scenario's types.
inline signals::Junction phased_junction(const Scenario& scenario, const signals::Phasing& phasing = {}) {
  return signals::with_phases(signals::junction_for(scenario), scenario, phasing);
}

inline int movement_named(const Road& road, const std::string& name) {
  return static_cast<int>(std::ranges::find(road.movements(), name, &RoadMovement::name) - road.movements().begin());
}

inline constexpr SignalControl webster_humans{SignalPolicy::webster};
inline constexpr SignalControl pressure_humans{SignalPolicy::max_pressure};
inline constexpr SignalControl webster_automated{SignalPolicy::webster, RoadUserKind::automated};
inline constexpr SignalControl pressure_automated{SignalPolicy::max_pressure, RoadUserKind::automated};
inline constexpr SignalControl all_way_stop{SignalPolicy::all_way_stop};

class WithSumo : public ::testing::Test {
 protected:
  void SetUp() override {
#ifndef LANEFREE_HAS_SUMO
    GTEST_SKIP() << "built without SUMO";
#endif
  }
};

}  // namespace lanefree::testing
