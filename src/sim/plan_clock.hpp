#pragma once

#include "sim/reference.hpp"

// A vehicle slows or stops on its planned path by running its plan's clock slow: path-velocity decomposition. Vehicles
// whose clocks stay within the time gap of each other keep their margins, at whatever pace the clocks run.
namespace lanefree::sim {

/// The plan's time at each step from `first_step` on. Before that it is the true time, and after the last it keeps
/// pace.
struct PlanClock {
  std::int64_t first_step = 0;
  std::vector<double> readings;  ///< s; at least one

  explicit PlanClock(std::int64_t step) : first_step(step), readings{static_cast<double>(step) * Reference::step} {}

  std::int64_t last_step() const { return first_step + static_cast<std::int64_t>(readings.size()) - 1; }
  double at(std::int64_t step) const;

  /// Adds a step at each pace, from 0 at rest to 1 as planned.
  void run(const std::vector<double>& paces);
  void rest_until(std::int64_t step);
};

/// The paces of the quickest slowing, and of the quickest restart, that every vehicle can follow whatever its plan.
std::vector<double> common_slowing(const Scenario& actual);
std::vector<double> common_restart(const Scenario& actual);

/// The paces of one vehicle that brakes to a stop at `deceleration`, from `time` on.
std::vector<double> hard_braking(const Reference& plan, double time, double deceleration);

/// The same path, driven by the clock.
Reference retimed(const Reference& plan, const PlanClock& clock, const Dynamics& dynamics);

}  // namespace lanefree::sim
