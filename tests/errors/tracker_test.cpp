#include "sim/tracker.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "sim/plan_clock.hpp"

namespace lanefree::sim::tracker_test {
namespace {

constexpr double rate = 1.5;  // rad/s, of the loop along the path when there is no lag

/// Along the x axis, from 10 m/s.
Reference straight(double seconds, double acceleration = 0.0) {
  return reference_of({}, {.times = {0.0, seconds}, .controls = {{acceleration, 0.0}}, .states = {{.speed = 10.0}}});
}

std::vector<TrackingError> errors_of(const Reference& reference, const Errors& errors, const Deviations& deviations) {
  const DrivenPath path = drive_reference(reference, {}, errors, deviations, Random(7));
  std::vector<TrackingError> found;
  for (std::int64_t step = path.first_step; step < path.end_step(); ++step) {
    found.push_back(tracking_error(reference, static_cast<double>(step) * Reference::step, path.at(step)));
  }
  return found;
}

TEST(Tracker, WithNoErrorsFollowsASwerveToAMillimetre) {
  const Reference swerve = reference_of({}, {.times = {0.31, 1.0, 2.0, 4.0},
                                             .controls = {{0.0, 0.05}, {-2.0, -0.05}, {1.0, 0.0}},
                                             .states = {{.speed = 10.0}}});
  for (const TrackingError& error : errors_of(swerve, {}, {})) {
    ASSERT_LT(std::hypot(error.along, error.across), 1e-3);
  }
}

TEST(Tracker, ALateArrivalDecaysAsACriticallyDampedLoopDoes) {
  const std::vector<TrackingError> found = errors_of(straight(6), {}, {.lateness = 0.05});
  for (std::size_t k = 0; k < found.size(); ++k) {
    const double time = static_cast<double>(k + 1) * Reference::step;  // it starts a step before its gate
    ASSERT_NEAR(found[k].along, -0.5 * (1 + rate * time) * std::exp(-rate * time), 0.02) << time;
  }
}

TEST(Tracker, AHeavyVehicleTrailsByItsMissingForceOverTheLoopsStiffness) {
  EXPECT_NEAR(errors_of(straight(10, 1.0), {}, {.mass = 1.2}).back().along, -0.2 / (rate * rate), 1e-3);
}

TEST(Tracker, CannotMakeUpForMassBeyondItsLimit) {
  // Its 3 m/s² give 2, and the plan has 3.
  EXPECT_NEAR(errors_of(straight(4, 3.0), {}, {.mass = 1.5}).back().along, -8.0, 0.15);
}

TEST(Tracker, FollowsCorrelatedNoiseWithTheVarianceOfTheClosedForm) {
  // Gauss-Markov noise of rate λ through ω² / (s + ω)² keeps ω (2ω + λ) / 2 (ω + λ)² of its variance.
  constexpr double noise_rate = 0.5;
  const double expected = 0.1 * std::sqrt(rate * (2 * rate + noise_rate) / 2) / (rate + noise_rate);
  const auto found = errors_of(straight(4000), {.position = 0.1, .correlation_time = 1 / noise_rate}, {});
  const auto spread = [&](double TrackingError::*part) {
    double squares = 0.0;
    for (const TrackingError& error : found) squares += error.*part * error.*part;
    return std::sqrt(squares / static_cast<double>(found.size()));
  };
  EXPECT_NEAR(spread(&TrackingError::along), expected, 0.07 * expected);
  EXPECT_NEAR(spread(&TrackingError::across), expected, 0.1 * expected);
}

TEST(Tracker, LagCostsCentimetresWithAuthorityInReserveAndMoreWithout) {
  const auto worst = [](double acceleration) {
    const Reference surge =
        reference_of({}, {.times = {0.0, 1.0, 5.0}, .controls = {{}, {acceleration, 0.0}}, .states = {{.speed = 5.0}}});
    double most = 0.0;
    for (const TrackingError& error : errors_of(surge, {.throttle_lag = 0.3}, {})) most = std::max(most, -error.along);
    return most;
  };
  EXPECT_GT(worst(2.4), 0.01);
  EXPECT_LT(worst(2.4), 0.15);
  EXPECT_GT(worst(3.0), 1.5);
}

TEST(PlanClock, HardBrakingStopsInTheBrakingDistance) {
  const Reference plan = straight(10);
  PlanClock clock(40);
  clock.run(hard_braking(plan, 1.0, 2.5));
  EXPECT_NEAR(plan.state_at(clock.readings.back()).x, 10 + 10.0 * 10 / (2 * 2.5), 0.15);
}

TEST(PlanClock, TheCommonSlowingKeepsAPlanThatBrakesWithinTheBrakes) {
  const Reference plan = reference_of(
      {}, {.times = {0.0, 1.0, 6.0, 12.0}, .controls = {{}, {-2.4, 0.0}, {}}, .states = {{.speed = 13.9}}});
  PlanClock clock(40);
  clock.run(common_slowing({}));
  const std::int64_t rests = clock.last_step();
  clock.rest_until(rests + 10);
  clock.run(common_restart({}));
  const Reference slowed = retimed(plan, clock, {});
  EXPECT_EQ(slowed.state_at(static_cast<double>(rests + 5) * Reference::step).speed, 0.0);
  double hardest = 0.0;
  for (const Control& control : slowed.controls) hardest = std::max(hardest, -control.acceleration);
  EXPECT_NEAR(hardest, 2.7, 0.02);
}

}  // namespace
}  // namespace lanefree::sim::tracker_test
