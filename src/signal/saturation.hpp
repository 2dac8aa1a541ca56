#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "signal/runner.hpp"

namespace lanefree::signals {

/// A standing queue of like vehicles, all going one way with no one to give way to.
struct Queue {
  Intersection intersection;
  Safety safety;
  VehicleType type;
  Driver driver;
  Turn turn = Turn::through;
  double step = 0.0;  ///< s
  std::uint64_t seed = 1;
  bool operator==(const Queue&) const = default;
};

/// Measures queues in SUMO, each only once.
class SaturationMeter {
 public:
  /// Mean seconds between vehicles at the stop line from the fourth on, as the Highway Capacity Manual measures it.
  double headway(Runner& runner, const Queue& queue);

 private:
  std::vector<std::pair<Queue, double>> measured_;
};

}  // namespace lanefree::signals
