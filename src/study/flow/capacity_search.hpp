#pragma once

#include <optional>
#include <string>
#include <vector>

#include "results/progress.hpp"
#include "study/flow/runner.hpp"

namespace lanefree::flow {

struct CapacityFinding {
  std::optional<double> scale;  ///< the multiple of the demand past which some queue grows without bound
  std::optional<Interval> interval;
  std::vector<LaneGroup> critical;
  RunSet near;         ///< a little over capacity; the first has a trace
  RunSet far;          ///< well over it
  std::string note;    ///< why there is no capacity, or only a rough one
  RunLength length;    ///< of the search
  double error = 0.0;  ///< the standard error over replications, as a share of the scale; 0 with no interval
};

/// Homes in with short runs, measures how fast the worst queues grow at two demands above capacity, and follows the
/// line through the two down to no growth. It starts from an earlier estimate, if there is one.
CapacityFinding search_for_capacity(Runner& runner, const RunLength& length, std::optional<double> earlier_scale,
                                    const StepListener& on_step);

/// The flow that the worst lanes serve in a few short runs a little over capacity. It has no interval and no `far`
/// runs.
CapacityFinding rough_capacity(Runner& runner, const StepListener& on_step);

}  // namespace lanefree::flow
