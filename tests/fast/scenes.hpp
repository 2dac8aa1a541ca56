#pragma once

#include <algorithm>

#include "base/random.hpp"
#include "plan/fast/settings.hpp"
#include "plan/fast/trajectory.hpp"
#include "support/headings.hpp"

namespace lanefree::fast::testing {

inline Vehicle straight_on(double speed) {
  return {.id = "straight", .start = {2.5, -25, north}, .speed = speed, .goal = {2.5, 35, north}};
}

inline Vehicle turning_left(double speed) {
  return {.id = "left", .start = {25, 2.5, 2 * north}, .speed = speed, .goal = {-2.5, -30, -north}};
}

inline Vehicle turning_right(double speed) {
  return {.id = "right", .start = {-2.5, 25, -north}, .speed = speed, .goal = {-30, 2.5, 2 * north}};
}

inline Problem problem_of(const Scenario& scenario, double duration) {
  return {scenario, duration, plan_resolution(scenario, duration)};
}

/// Controls that hold a random value, up to `boldness` times their limit, for a few steps at a time.
inline Trajectory wander(const Agent& agent, double boldness, Random& random) {
  Trajectory path(agent);
  for (int first = 0; first < agent.steps; first += simd_width) {
    const double acceleration =
        random.uniform(-agent.dynamics.type.max_deceleration, agent.dynamics.type.max_acceleration);
    std::fill_n(path[Column::acceleration] + first, simd_width, static_cast<float>(boldness * acceleration));
    std::fill_n(path[Column::turn] + first, simd_width, static_cast<float>(boldness * random.uniform(-1, 1)));
  }
  path.drive(agent);
  return path;
}

}  // namespace lanefree::fast::testing
