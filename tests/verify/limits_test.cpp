#include <gtest/gtest.h>

#include <utility>

#include "geometry/polygon.hpp"
#include "verify/motion.hpp"
#include "verify/plans.hpp"

namespace lanefree::testing {
namespace {

TrialCrossing lone_car(double seconds, double speed, const std::vector<Control>& controls) {
  TrialCrossing crossing(seconds);
  crossing.scenario.intersection = {.lane_width = 50, .lanes = 10};
  crossing.add("A", {}, speed, controls);
  return crossing;
}

TEST(Score, OfAStraightDashIsKnown) {
  TrialCrossing crossing(4);
  crossing.add("A", {-30, 1, 0}, 10, {{3, 0}});
  const Verdict verdict = crossing.verdict();
  EXPECT_TRUE(verdict.ok);
  EXPECT_EQ(verdict.score.crossing_time, 4);
  EXPECT_NEAR(verdict.score.crossing_time, verdict.score.time_bound, 1e-9);
  EXPECT_EQ(verdict.score.least_vehicle_gap, std::nullopt);
  EXPECT_NEAR(verdict.score.least_road_gap, 3.1, 1e-9);
  EXPECT_EQ(verdict.score.peak_lateral_acceleration, 0);
  EXPECT_EQ(verdict.score.peak_jerk, 0);
  EXPECT_NEAR(verdict.score.acceleration_effort, 36, 1e-9);
}

TEST(Score, JerkIsTheChangeOverHalfASecond) {
  EXPECT_NEAR(lone_car(4, 10, {{3, 0}, {-2, 0}}).verdict().score.peak_jerk, 10, 1e-9);
  std::vector<Control> ramp(40);  // 1 m/s³, in steps of 0.1 s
  for (int k = 0; k < 40; ++k) ramp[k].acceleration = 0.1 * k - 2;
  EXPECT_NEAR(lone_car(4, 10, ramp).verdict().score.peak_jerk, 1, 1e-9);
  const TrialCrossing turning = lone_car(4, 10, {{0, 0.05}});
  EXPECT_NEAR(turning.verdict().score.peak_jerk, 10 * turning.dense_states(0, 0.5)[1].yaw_rate / 0.5, 1e-4);
}

TEST(Limits, ControlsGetNoTolerance) {
  EXPECT_EQ(lone_car(2, 10, {{3, 0}, {-3, 0}}).faults(), "");
  EXPECT_EQ(lone_car(2, 10, {{0, 0}, {3.001, 0}}).faults(),
            "A: acceleration is 3.001 m/s² at 1.000 s, which is 0.001 m/s² over max_acceleration = 3");
  EXPECT_TRUE(lone_car(2, 10, {{-3.001, 0}}).faults().ends_with("over max_deceleration = 3"));
  EXPECT_TRUE(lone_car(2, 1, {{0, -0.671}}).faults().ends_with("over max_steering = 0.67"));
}

TEST(Limits, SpeedHasItsTolerances) {
  EXPECT_EQ(lone_car(2, 25, {{0.24, 0}, {-1, 0}}).faults(), "");
  EXPECT_EQ(lone_car(2, 25, {{0.26, 0}, {-1, 0}}).faults(),
            "A: speed is 25.26 m/s at 1.000 s, which is 0.26 m/s over max_speed = 25");
  EXPECT_EQ(lone_car(2, 1, {{-1.009, 0}, {1, 0}}).faults(), "");
  EXPECT_EQ(lone_car(2, 1, {{-1.011, 0}, {1, 0}}).faults(),
            "A: speed is -0.011 m/s at 1.000 s, which is 0.011 m/s under min_speed = 0");
}

TEST(Limits, JerkHasTheToleranceOfAState) {
  TrialCrossing crossing = lone_car(4, 10, {{3, 0}, {-2, 0}});
  crossing.car().max_jerk = 9.91;
  EXPECT_EQ(crossing.faults(), "");
  crossing.car().max_jerk = 9.89;
  EXPECT_EQ(crossing.faults(), "A: jerk is 10 m/s³ at 2.000 s, which is 0.11 m/s³ over max_jerk = 9.89");
}

TEST(Limits, PeaksBetweenSamplesAreFound) {
  Random random(8);
  for (int trial = 0; trial < 30; ++trial) {
    const double speed = random.uniform(5, 19);
    TrialCrossing crossing = lone_car(2, speed, random_controls(random, speed, 2));
    VehicleType peaks{.max_yaw_rate = 0, .max_sideslip = 0, .max_lateral_acceleration = 0};
    const double step = crossing.plan.vehicles[0].times[1] / 2000;
    for (const State& state : crossing.dense_states(0, step)) {
      peaks.max_yaw_rate = std::max(peaks.max_yaw_rate, std::abs(state.yaw_rate));
      peaks.max_sideslip = std::max(peaks.max_sideslip, std::abs(state.sideslip));
      peaks.max_lateral_acceleration = std::max(peaks.max_lateral_acceleration, std::abs(state.speed * state.yaw_rate));
    }
    for (const double ratio : {1.0099, 1.0101}) {
      crossing.car().max_yaw_rate = peaks.max_yaw_rate / ratio;
      crossing.car().max_sideslip = peaks.max_sideslip / ratio;
      crossing.car().max_lateral_acceleration = peaks.max_lateral_acceleration / ratio;
      ASSERT_EQ(crossing.verdict().faults.size(), ratio > 1.01 ? 3U : 0U) << trial << crossing.faults();
    }
  }
}

TEST(Limits, GoalsHaveTheirTolerances) {
  TrialCrossing crossing = lone_car(2, 10, {{}});
  crossing.scenario.vehicles[0].goal = {20.07, 0.07, 2 * std::numbers::pi - 0.019};
  EXPECT_EQ(crossing.faults(), "");
  crossing.scenario.vehicles[0].goal = {20, 0.101, 0.021};
  EXPECT_EQ(crossing.faults(),
            "A: ends 0.101 m from its goal at 2.000 s; it must be within 0.1 m\n"
            "A: ends 0.021 rad from its goal's heading at 2.000 s; it must be within 0.02 rad");
}

/// Compares a step's bounds with finite differences at points inside it.
void expect_bounds_hold(const verifier::Motion& motion, const verifier::Sample& sample, double duration) {
  const VehicleType& type = motion.dynamics.type;
  const double h = duration / 16;
  State before = sample.state;
  State now = motion.dynamics.step(before, sample.control, h);
  for (int k = 1; k < 16; ++k) {
    const State after = motion.dynamics.step(now, sample.control, h);
    const auto second = [&](auto of) { return 1 / (h * h) * (of(after) - 2 * of(now) + of(before)); };
    const auto within = [](double value, double bound) { return std::abs(value) <= bound * 1.0001 + 1e-5; };
    ASSERT_TRUE(within((after.yaw_rate - now.yaw_rate) / h, sample.bounds.yaw_acceleration));
    ASSERT_TRUE(within(second([](const State& state) { return state.yaw_rate; }), sample.bounds.yaw_jerk));
    ASSERT_TRUE(within(second([](const State& state) { return state.sideslip; }), sample.bounds.sideslip_acceleration));
    for (int i = 0; i < 4; ++i) {
      const auto corner = [&](const State& state) { return rectangle(pose_of(state), type.length, type.width)[i]; };
      ASSERT_TRUE(within(norm(second(corner)), sample.bounds.corner_acceleration));
    }
    before = std::exchange(now, after);
  }
}

TEST(StepBounds, HoldThroughoutEachStep) {
  Random random(9);
  for (int trial = 0; trial < 80; ++trial) {
    const double speed = trial % 2 == 0 ? random.uniform(0, 1.5) : random.uniform(0, 25);
    const Dynamics dynamics{{.mass = random.uniform(1000, 9000),
                             .yaw_inertia = random.uniform(1500, 3e4),
                             .front_axle = random.uniform(0.8, 3)},
                            trial % 4 < 2};
    const Track track = lone_car(1, speed, random_controls(random, speed, 1)).plan.vehicles[0];
    const verifier::Motion motion = verifier::drive_track(dynamics, {.speed = speed}, track);
    ASSERT_FALSE(motion.ran_away);
    for (std::size_t k = 0; k + 1 < motion.samples.size(); ++k) {
      const double duration = motion.samples[k + 1].time - motion.samples[k].time;
      ASSERT_NO_FATAL_FAILURE(expect_bounds_hold(motion, motion.samples[k], duration)) << trial << " " << k;
    }
  }
}

}  // namespace
}  // namespace lanefree::testing
