#include "plan/fast/speed_limits.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

namespace lanefree::fast {
namespace {

constexpr float sum_tolerance = 1e-3F;  // m/s² × steps

/// Shifts all values alike until their clamped sum is `target`: Newton's method, kept inside a bracket.
void shift_to_sum(std::span<float> values, const SpeedLimits& limits, float target) {
  if (values.size() == 1) {
    values[0] = target;
    return;
  }
  const auto [smallest, largest] = std::minmax_element(values.begin(), values.end());
  float low = limits.least_step - *largest;
  float high = limits.most_step - *smallest;
  float shift = std::clamp(0.0F, low, high);
  for (int iteration = 0; iteration < 30; ++iteration) {
    float excess = -target;
    int free = 0;
    for (const float value : values) {
      const float clamped = std::min(std::max(value + shift, limits.least_step), limits.most_step);
      excess += clamped;
      free += clamped == value + shift ? 1 : 0;
    }
    if (std::abs(excess) < sum_tolerance / 4) break;
    (excess > 0 ? high : low) = shift;
    const float newton = free > 0 ? shift - excess / static_cast<float>(free) : low;
    shift = newton > low && newton < high ? newton : (low + high) / 2;
  }
  for (float& value : values) value += shift;
}

/// The worst breach of the running sum is on its limit in the answer too, which splits the problem in two.
void split_at_worst(std::span<float> all, PinnedRun run, float start, std::optional<float> end,
                    const SpeedLimits& limits, std::vector<PinnedRun>& runs) {
  if (run.first == run.last) return;
  if (end) shift_to_sum(all.subspan(run.first, run.last - run.first), limits, *end - start);
  float sum = start;
  float worst = sum_tolerance;
  int split = -1;
  float bound = 0.0F;
  for (int k = run.first; k < run.last - (end ? 1 : 0); ++k) {
    sum += std::min(std::max(all[k], limits.least_step), limits.most_step);
    const float breach = std::max(sum - limits.most_sum, limits.least_sum - sum);
    if (breach > worst) {
      worst = breach;
      split = k + 1;
      bound = sum > limits.most_sum ? limits.most_sum : limits.least_sum;
    }
  }
  if (split >= 0) {
    split_at_worst(all, {run.first, split}, start, bound, limits, runs);
    split_at_worst(all, {split, run.last}, bound, end, limits, runs);
  } else if (end) {
    runs.push_back(run);
  }
}

}  // namespace

void shift_into_speed_limits(std::span<float> wanted, const SpeedLimits& limits, std::vector<PinnedRun>& runs) {
  runs.clear();
  split_at_worst(wanted, {0, static_cast<int>(wanted.size())}, 0.0F, std::nullopt, limits, runs);
}

}  // namespace lanefree::fast
