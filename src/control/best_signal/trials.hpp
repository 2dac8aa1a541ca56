#pragma once

#include <cstdint>
#include <vector>

#include "control/best_signal/design.hpp"
#include "control/best_signal/formulas.hpp"

// Short overloaded runs in SUMO, by which designs are compared.
namespace lanefree::best_signal {

/// The share of some traffic that added to its queue.
struct Growth {
  double volume = 0.0;  ///< veh/h
  double share = 0.0;
  double variance = 0.0;  ///< of `share`
};

/// Of the movements whose queues most surely grow, taken together. A few vehicles on a minor one are not yet a trend.
double critical_growth(std::vector<Growth> growths);

struct Trial {
  double scale = 0.0;           ///< the multiple of the demand that the critical movements were served at
  std::vector<Growth> growths;  ///< by movement
  double cycle = 0.0;           ///< s, the mean that the signal ran
  bool has_fault = false;       ///< a collision or a gridlock
};

class Trials {
 public:
  /// Its own seeds come from `seed`, and are not those of a study's runs. The scenario must outlive it.
  /// Runs lengthen with the `effort`, within limits.
  Trials(const Scenario& scenario, RoadUserKind drivers, std::shared_ptr<SharedSimulator> sumo, std::uint64_t seed,
         double effort);

  /// The scenario's volumes, and the saturation headways that SUMO measures on the lanes of `layout`.
  Traffic traffic_on(const Scenario& layout) const;

  /// Overloads a design that is expected to carry `scale` times the demand, and more so if it carries more.
  /// Designs that are tried at one scale and with the same `streams` get the same arrivals, one run for each.
  Trial run(const Design& design, double scale, const std::vector<int>& streams) const;

 private:
  Trial run_once(const Design& design, double offered, const std::vector<int>& streams) const;

  const Scenario& scenario_;
  Road road_;
  std::vector<double> volumes_;  ///< veh/h by movement
  RoadUserKind drivers_;
  std::shared_ptr<SharedSimulator> sumo_;
  std::uint64_t seed_;
  double length_;  ///< of a run, against the usual
};

}  // namespace lanefree::best_signal
