#pragma once

#include <string>

#include "lanefree/scenario.hpp"

// The least time in which a batch could cross: that of its slowest vehicle, alone. docs/ceilings.md has the proof.
namespace lanefree::ceiling {

struct BatchCeiling {
  double crossing_time = 0.0;      ///< s, for a plan that keeps to the limits themselves; at least `time_bound`
  double within_tolerances = 0.0;  ///< s, a little less, for any plan that the verifier passes
  std::string reason;              ///< a sentence that names the vehicle; empty if there is none
};

BatchCeiling batch_ceiling(const Scenario& batch);

}  // namespace lanefree::ceiling
