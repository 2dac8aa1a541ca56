#include <gtest/gtest.h>

#include "geometry/polygon.hpp"
#include "verify/gap_check.hpp"
#include "verify/plans.hpp"

namespace lanefree::testing {
namespace {

TrialCrossing with_time_gap(double seconds, double time_gap) {
  TrialCrossing crossing(seconds);
  crossing.scenario.safety.time_gap = time_gap;
  crossing.scenario.intersection.lane_width = 50;
  return crossing;
}

TEST(TimeGap, AFollowerNeedsItsSpeedTimesTheGap) {
  for (const double gap : {0.0949, 0.0951}) {
    TrialCrossing queue = with_time_gap(4, 0.3);
    queue.add("A", {-20, 0, 0}, 10);
    queue.add("B", {-20 - 4.5 - 3 - gap, 0, 0}, 10);
    EXPECT_EQ(queue.verdict().ok, gap > 0.095);
    EXPECT_NEAR(queue.verdict().score.least_vehicle_gap.value_or(0), gap, 1e-9);
  }
}

TEST(TimeGap, FaultsSayWhoIsEarlyOrLate) {
  TrialCrossing crossing = with_time_gap(4, 0);
  crossing.add("W", {-20, 0, 0}, 10);
  crossing.add("S", {0, -29.3 - 0.05 * std::numbers::sqrt2, std::numbers::pi / 2}, 10);
  EXPECT_EQ(crossing.faults(), "");
  crossing.scenario.safety.time_gap = 0.3;
  EXPECT_TRUE(crossing.faults().starts_with("W and S: the gap is 0.050")) << crossing.faults();
  EXPECT_NE(crossing.faults().find(" s if S runs 0.300 s early (time_gap = 0.3), which is "), std::string::npos);
  EXPECT_NEAR(crossing.verdict().faults.at(0).time, 2.3185, 2e-3);
  std::swap(crossing.scenario.vehicles[0], crossing.scenario.vehicles[1]);
  EXPECT_NE(crossing.faults().find(" s if W runs 0.300 s late "), std::string::npos);
}

TEST(TimeGap, EveryShiftUpToItCounts) {
  TrialCrossing crossing = with_time_gap(4, 3);  // they meet only at shifts from 0.7 to 1.3 s
  crossing.add("W", {-20, 0, 0}, 20);
  crossing.add("S", {0, -40, std::numbers::pi / 2}, 20);
  EXPECT_NEAR(crossing.verdict().score.least_vehicle_gap.value_or(0), -3.15, 1e-3);
}

TEST(TimeGap, MatchesBruteForceOnRandomPlans) {
  Random random(11);
  constexpr double step = 0.004;
  int close = 0;
  for (int trial = 0; trial < 60; ++trial) {
    const int reach = std::array{1, 10, 40}[trial % 3];
    TrialCrossing crossing = with_time_gap(1, reach * step);
    for (const char* id : {"A", "B"}) {
      const double speed = random.uniform(0, 8);
      crossing.add(id, {random.uniform(-6, 6), random.uniform(-6, 6), random.uniform(-3, 3)}, speed,
                   random_controls(random, speed, 1));
    }
    const std::vector<State> a = crossing.dense_states(0, step);
    const std::vector<State> b = crossing.dense_states(1, step);
    double least = 1e9;
    for (int s = 0; s < std::ssize(a); ++s) {
      for (int t = std::max(0, s - reach); t <= s + reach && t < std::ssize(b); ++t) {
        least =
            std::min(least, signed_distance(rectangle(pose_of(a[s]), 4.5, 1.8), rectangle(pose_of(b[t]), 4.5, 1.8)));
      }
    }
    const double found = crossing.verdict().score.least_vehicle_gap.value_or(1e9);
    ASSERT_LE(found, least + 6e-4) << trial;
    ASSERT_GE(found, least - (least > 0.2 ? 1e-3 : 0.05)) << trial;  // an overlap's deepest point lies between steps
    close += least > 0.2 && least < 3 ? 1 : 0;
  }
  EXPECT_GT(close, 10);
}

TEST(TimeGap, RidingTheMarginRoundABendIsCheap) {
  TrialCrossing crossing = with_time_gap(10, 0.3);
  crossing.add("A", {}, 10, {{0, 0.1}});
  const Dynamics dynamics = dynamics_of(crossing.scenario, crossing.scenario.vehicles[0]);
  const State steady = dynamics.advance({.speed = 10}, {0, 0.1}, 5);
  const auto circling = [&](double entry) {
    return verifier::sweep_of("A", verifier::drive_track(dynamics, steady, {"A", {entry, entry + 10}, {{0, 0.1}}}));
  };
  const verifier::Sweep leader = circling(0);
  const verifier::Sweep follower = circling(0.8);
  const std::array hazards{verifier::vehicle_hazard(crossing.scenario, leader)};
  Safety safety = crossing.scenario.safety;
  long budget = verifier::gap_budget;
  safety.vehicle_margin = verifier::check_gaps(safety, follower, hazards, 1e9, budget).least_gap;
  EXPECT_NEAR(safety.vehicle_margin, 0.35, 0.05);
  budget = 30'000;
  EXPECT_TRUE(verifier::check_gaps(safety, follower, hazards, 1e9, budget).faults.empty());
  budget = 100;
  EXPECT_TRUE(
      verifier::check_gaps(safety, follower, hazards, 1e9, budget).faults.at(0).message.ends_with("established"));
}

}  // namespace
}  // namespace lanefree::testing
