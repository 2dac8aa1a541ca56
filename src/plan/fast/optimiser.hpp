#pragma once

#include <cstdint>
#include <span>

#include "plan/fast/residuals.hpp"

namespace lanefree::fast {

struct Descent {
  int most_steps = 10;

  /// Stops once a step gains less than this share of the cost, although its model promised more.
  float least_gain = 0.03F;

  /// Stops once the cost is no more than this, in m².
  float good_enough = 0.0F;

  /// s³, on acceleration effort. With none, it makes the least change and stops as soon as everything holds.
  float effort_weight = 0.0F;
};

/// Levenberg-Marquardt on a group's controls. `paths` is by member, has been driven, and is improved in place.
/// Each thread keeps one workspace, so that nothing is allocated once it has grown.
Violation optimise(const Group& group, std::span<Trajectory> paths, const Descent& descent);

/// A count of the calling thread's optimisation so far: one per member and trial step. Unlike a clock it is the same
/// in every run, so budgets are set in it.
std::int64_t work_done();

}  // namespace lanefree::fast
