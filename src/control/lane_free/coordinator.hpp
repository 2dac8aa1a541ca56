#pragma once

#include <functional>
#include <memory>

#include "sim/planned_control.hpp"

// Lane-free control on a rolling horizon, by prioritised planning with repair (Erdmann and Lozano-Pérez, 1987; Li et
// al.'s large neighbourhood search, 2022). Everyone inside has a trajectory to the exit, and they all hold together. At
// each step the first vehicle of each queue is fitted round them, starting from the trajectory in a library that
// costs it and later vehicles least; if that fails, its neighbours give a little too. If it still does not fit it waits
// outside, so the zone is always safe.
namespace lanefree::lane_free {

struct Options {
  double effort = 1.0;  ///< scales the search for each vehicle's place

  /// For tests: asked with the time after each search that succeeds, which then counts as failed if it returns true.
  std::function<bool(double)> fail;
};

/// For one run, whose result does not depend on the number of threads. The scenario must outlive it.
/// Throws InputError if one of the classes cannot make its movement even alone on the road.
std::unique_ptr<sim::ZoneController> make_coordinator(const Scenario& scenario,
                                                      const std::vector<TrafficClass>& classes, std::uint64_t seed,
                                                      const Options& options);

/// The same for many runs, on any threads. The libraries are laid here, once, and each run learns in its own copy.
flow::ZoneControllerFactory coordinators(const Scenario& scenario, const std::vector<TrafficClass>& classes,
                                         std::uint64_t seed, const Options& options);

}  // namespace lanefree::lane_free
