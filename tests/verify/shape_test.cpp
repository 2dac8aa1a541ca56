#include <gtest/gtest.h>

#include <functional>
#include <limits>

#include "lanefree/error.hpp"
#include "verify/plans.hpp"

namespace lanefree::testing {
namespace {

TrialCrossing sound_pair() {
  TrialCrossing crossing(2);
  crossing.add("A", {-30, -2, 0}, 10, {{}, {}});
  crossing.add("B", {-30, 2, 0}, 10);
  return crossing;
}

std::string faults_after(const std::function<void(Plan&)>& damage) {
  TrialCrossing crossing = sound_pair();
  damage(crossing.plan);
  return crossing.faults();
}

TEST(Shape, OrderAndStatesDoNotMatter) {
  EXPECT_EQ(faults_after([](Plan& plan) { std::swap(plan.vehicles[0], plan.vehicles[1]); }), "");
  EXPECT_EQ(faults_after([](Plan& plan) { plan.vehicles[0].states = {{.x = std::nan("")}}; }), "");
  EXPECT_EQ(faults_after([](Plan& plan) { plan.crossing_time += 5e-7; }), "");
}

TEST(Shape, VehiclesMustBeTheScenarios) {
  EXPECT_EQ(faults_after([](Plan& plan) { plan.vehicles[1].id = "C"; }),
            "C: is in the plan but not in the scenario\nB: is missing from the plan");
  EXPECT_EQ(faults_after([](Plan& plan) { plan.vehicles.push_back(plan.vehicles[0]); }),
            "A: is in the plan more than once");
}

TEST(Shape, TimesMustRiseFromZeroToTheCrossingTime) {
  const auto with_times = [](const std::vector<double>& times) {
    return faults_after([&](Plan& plan) { plan.vehicles[0].times = times; });
  };
  EXPECT_EQ(with_times({0.1, 1, 2}), "A: its times start at 0.1 s, not at 0");
  EXPECT_EQ(with_times({0, 2, 2}), "A: its times must rise, but 2 follows 2");
  EXPECT_EQ(with_times({0, 1, 2.001}), "A: its times end at 2.001 s, not at the crossing time of 2 s");
  EXPECT_TRUE(with_times({}).starts_with("A: has 0 times and 2 controls"));
  EXPECT_EQ(faults_after([](Plan& plan) { plan.crossing_time = 601; }),
            "crossing_time is 601 s; it must be above 0 and at most 600 s");
}

TEST(Shape, AbsurdNumbersAreRejectedWithAFiniteScore) {
  const double infinity = std::numeric_limits<double>::infinity();
  for (const double number : {std::nan(""), infinity, -infinity, 1e308, -1e308, 1e10, 499.0, -499.0, 15.0, -15.0}) {
    for (int place = 0; place < 4; ++place) {
      TrialCrossing crossing = sound_pair();
      Track& track = crossing.plan.vehicles[0];
      *std::array{&crossing.plan.crossing_time, &track.times[1], &track.controls[0].acceleration,
                  &track.controls[1].steering}[place] = number;
      const Verdict verdict = crossing.verdict();
      const Score& score = verdict.score;
      EXPECT_FALSE(verdict.ok) << number << " " << place;
      EXPECT_TRUE(std::isfinite(score.crossing_time + score.least_vehicle_gap.value_or(0) + score.least_road_gap +
                                score.peak_lateral_acceleration + score.peak_jerk + score.acceleration_effort));
    }
  }
}

TEST(Shape, TinyIntervalsDoNoHarm) {
  EXPECT_EQ(faults_after([](Plan& plan) { plan.vehicles[0].times[1] = 5e-324; }), "");
  TrialCrossing instant(5e-324);
  instant.add("A", {}, 10, {{1, 0.5}});
  EXPECT_TRUE(instant.verdict().ok);
}

TEST(Shape, AnUnstableVehicleIsDrivenOnlySoFar) {
  TrialCrossing crossing(600);
  crossing.add("A", {}, 1);
  crossing.car().rear_stiffness = 5000;
  crossing.scenario.vehicles[0].speed = 25;
  crossing.plan.vehicles[0].controls[0].steering = 0.01;
  EXPECT_NE(crossing.faults().find("driven no further"), std::string::npos);
}

TEST(Shape, TooMuchWorkIsRefusedAtOnce) {
  TrialCrossing crossing(600);
  crossing.add("0", {}, 0);
  for (int i = 1; i < 100; ++i) {
    crossing.scenario.vehicles.push_back({std::to_string(i), "car", {}, 0, {}});
    crossing.plan.vehicles.push_back({std::to_string(i), {0, 600}, {{}}, {}});
  }
  EXPECT_TRUE(crossing.faults().ends_with("at most 5000000 can be checked"));
}

TEST(Shape, AScenarioOutOfRangeIsAnInputError) {
  TrialCrossing crossing = sound_pair();
  crossing.scenario.safety.vehicle_margin = std::nan("");
  EXPECT_THROW(crossing.verdict(), InputError);
}

}  // namespace
}  // namespace lanefree::testing
