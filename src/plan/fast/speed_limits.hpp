#pragma once

#include <span>
#include <vector>

namespace lanefree::fast {

/// Bounds on each acceleration, and on their running sum, which is the change of speed over the step's length.
struct SpeedLimits {
  float least_step, most_step;
  float least_sum, most_sum;  // either side of nought
};

/// Steps [first, last), which end on a speed limit, so that their sum is fixed.
struct PinnedRun {
  int first, last;
};

/// Finds the accelerations nearest to `wanted` that keep the limits: `wanted` is shifted in place, by one amount in
/// each pinned run, so that clamping each step then gives them.
void shift_into_speed_limits(std::span<float> wanted, const SpeedLimits& limits, std::vector<PinnedRun>& runs);

}  // namespace lanefree::fast
