#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

#include "base/random.hpp"
#include "plan/fast/active_cholesky.hpp"
#include "plan/fast/speed_limits.hpp"

namespace lanefree::fast {
namespace {

TEST(ActiveCholesky, SolvesWhatIsLeftAfterRemovals) {
  constexpr int size = 9;
  const auto entry = [](int i, int j) { return (i == j ? 1.0 : 0.0) + 50.0 / (1 + i + j); };
  ActiveCholesky factor;
  factor.clear(size);
  std::vector<int> kept;
  for (int i = 0; i < size; ++i) {
    kept.push_back(i);
    std::vector<double> row(kept.size());
    std::ranges::transform(kept, row.begin(), [&](int j) { return entry(i, j); });
    factor.append(row);
  }
  for (const int index : {3, 0, 6}) {
    factor.remove(index);
    kept.erase(kept.begin() + index);
  }
  std::vector<double> values(kept.size());
  for (std::size_t row = 0; row < kept.size(); ++row) {
    for (const int j : kept) values[row] += entry(kept[row], j) * j;
  }
  factor.solve(values);
  for (std::size_t row = 0; row < kept.size(); ++row) EXPECT_NEAR(values[row], kept[row], 1e-9);
}

/// Dykstra's alternating projections: slow, and independent of the code under test.
std::vector<double> nearest_within(const std::vector<float>& wanted, const SpeedLimits& limits) {
  std::vector<double> values(wanted.begin(), wanted.end());
  std::vector<double> step_memory(values.size());
  std::vector<double> sum_memory(values.size());
  for (int sweep = 0; sweep < 3000; ++sweep) {
    for (std::size_t k = 0; k < values.size(); ++k) {
      const double free = values[k] + step_memory[k];
      values[k] = std::clamp<double>(free, limits.least_step, limits.most_step);
      step_memory[k] = free - values[k];
      const auto count = static_cast<int>(k + 1);
      const double before = std::accumulate(values.begin(), values.begin() + count, 0.0);
      const double after = std::clamp<double>(before + sum_memory[k], limits.least_sum, limits.most_sum);
      sum_memory[k] += before - after;
      for (int i = 0; i < count; ++i) values[i] += (after - before) / count;
    }
  }
  return values;
}

TEST(SpeedLimits, GiveTheNearestAccelerationsThatKeepThem) {
  Random random(5);
  const SpeedLimits limits = {-3, 2, -4, 5};
  int pinned = 0;
  for (int trial = 0; trial < 40; ++trial) {
    std::vector<float> wanted(12);
    const double drift = random.uniform(-3, 3);
    for (float& value : wanted) value = static_cast<float>(drift + random.uniform(-4, 4));
    const std::vector<double> expected = nearest_within(wanted, limits);
    std::vector<PinnedRun> runs;
    shift_into_speed_limits(wanted, limits, runs);
    pinned += static_cast<int>(runs.size());
    for (std::size_t k = 0; k < wanted.size(); ++k) {
      EXPECT_NEAR(std::clamp(wanted[k], limits.least_step, limits.most_step), expected[k], 2e-3) << trial;
    }
  }
  EXPECT_GT(pinned, 40);
}

}  // namespace
}  // namespace lanefree::fast
