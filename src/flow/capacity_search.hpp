#pragma once

#include <optional>
#include <string>
#include <vector>

#include "flow/runner.hpp"
#include "study/progress.hpp"

namespace lanefree::flow {

struct CapacityFinding {
  std::optional<double> scale;  ///< the multiple of the demand past which some queue grows without bound
  std::optional<Interval> interval;
  std::vector<LaneGroup> critical;
  RunSet near;       ///< a little over capacity; the first has a trace
  RunSet far;        ///< well over it
  std::string note;  ///< why there is no capacity, or only a rough one
};

/// Homes in with short runs, measures how fast the worst queues grow at two demands above capacity, and follows the
/// line through the two down to no growth.
CapacityFinding find_capacity(Runner& runner, const StepListener& on_step);

}  // namespace lanefree::flow
