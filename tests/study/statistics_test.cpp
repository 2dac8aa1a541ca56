#include "results/statistics.hpp"

#include <gtest/gtest.h>

namespace lanefree {
namespace {

TEST(Statistics, IntervalMatchesStudentsTable) {
  // Mean 3, standard error √0.5, and t = 2.7764 for four degrees of freedom.
  const Interval interval = mean_interval({1, 2, 3, 4, 5});
  EXPECT_NEAR(interval.low, 3 - 1.9632, 1e-4);
  EXPECT_NEAR(interval.high, 3 + 1.9632, 1e-4);
}

TEST(Statistics, ThroughputAndItsIntervalComeFromTheMeanTime) {
  BatchResult figures = figures_of_runs({.crossing_times = {19.0, 20.0, 21.0}}, 5.0);
  figures.vehicles = 10;
  EXPECT_EQ(figures.throughput(), 1800.0);
  const Interval interval = figures.throughput_interval().value_or(Interval{});
  EXPECT_NEAR(interval.low, 36000 / (20 + 2.4841), 0.1);
  EXPECT_NEAR(interval.high, 36000 / (20 - 2.4841), 0.1);
}

TEST(Statistics, AWideIntervalEndsAtTheKinematicBound) {
  BatchResult figures = figures_of_runs({.crossing_times = {10.0, 30.0}}, 5.0);
  figures.vehicles = 10;
  EXPECT_EQ(figures.throughput_interval().value_or(Interval{}).high, 7200.0);
}

TEST(Statistics, AFewLuckyRunsGiveNoFigure) {
  const std::nullopt_t stuck = std::nullopt;
  EXPECT_EQ(figures_of_runs({.crossing_times = {10.0, 12.0, 14.0, stuck}}, 5.0).crossing_time, 12.0);
  const BatchResult half = figures_of_runs({.crossing_times = {10.0, 12.0, stuck, stuck}}, 5.0);
  EXPECT_FALSE(half.crossing_time);
  EXPECT_EQ(half.runs.value_or(Runs{}).gridlocks(), 2);
}

}  // namespace
}  // namespace lanefree
