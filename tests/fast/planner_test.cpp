#include "lanefree/planner.hpp"

#include <gmock/gmock.h>

#include <limits>

#include "base/interrupt.hpp"
#include "fast/scenes.hpp"
#include "lanefree/io.hpp"
#include "model/batches.hpp"
#include "support/files.hpp"
#include "support/input_error.hpp"

namespace lanefree::fast::testing {
namespace {

using lanefree::testing::input_error;
using lanefree::testing::source_path;
using ::testing::Contains;
using ::testing::HasSubstr;

/// A plan that holds with none of the verifier's tolerance on gaps.
PlanSummary expect_plan(const Scenario& scenario, const PlanOptions& options = {.effort = 0.2}) {
  PlanSummary summary = plan_crossing(scenario, options);
  EXPECT_THAT(summary.notes, ::testing::IsEmpty());
  const Verdict verdict = verify(scenario, summary.plan.value());
  EXPECT_TRUE(verdict.ok);
  EXPECT_GE(verdict.score.least_vehicle_gap.value_or(9), scenario.safety.vehicle_margin - 0.001);
  EXPECT_GE(verdict.score.least_road_gap, scenario.safety.road_margin - 0.001);
  return summary;
}

double time_of(const PlanSummary& summary) { return summary.plan.value().crossing_time; }

Scenario everyday(const std::vector<std::string>& overrides) {
  return load_scenario(source_path("examples/everyday.toml"), overrides);
}

TEST(Planner, FindsTheStraightDash) {
  // 60 = 10 t + 1.5 t²
  EXPECT_NEAR(time_of(expect_plan({.vehicles = {straight_on(10)}})), (std::sqrt(460.0) - 10) / 3, 0.002);
}

TEST(Planner, FindsTheDashThatReachesTopSpeed) {
  Scenario scenario = {.vehicles = {straight_on(0)}};
  scenario.types["car"].max_speed = 9;  // after 3 s and 13.5 m
  EXPECT_NEAR(time_of(expect_plan(scenario)), 3 + 46.5 / 9, 0.01);
}

TEST(Planner, KeepsTheTimeGap) {
  Scenario scenario = {.vehicles = {straight_on(10), turning_left(10), turning_right(10)}};
  scenario.vehicles.push_back({.id = "across", .start = {-20, -2.5, 0}, .speed = 10, .goal = {40, -2.5, 0}});
  const Plan tight = expect_plan(scenario).plan.value();
  scenario.safety.time_gap = 0.6;
  EXPECT_FALSE(verify(scenario, tight).ok);
  expect_plan(scenario);
}

TEST(Planner, KeepsTheJerkLimitAndUsesMostOfIt) {
  Scenario scenario = {.vehicles = {straight_on(10), turning_left(10), turning_right(10)}};
  EXPECT_GT(expect_plan(scenario).score.peak_jerk, 4);
  scenario.types["car"].max_jerk = 3;
  const double jerk = expect_plan(scenario).score.peak_jerk;
  EXPECT_LE(jerk, 3);
  EXPECT_GT(jerk, 2.5);
}

TEST(Planner, ReachesTheBoundWithTwelvePublishedCars) {
  const PlanSummary summary = expect_plan(published_scenario({"batch.vehicles=12"}), {});
  EXPECT_LT(time_of(summary), 1.002 * summary.score.time_bound);
}

TEST(Planner, GivesAVehicleWithTimeToSpareTheLeastEffort) {
  const Vehicle unhurried = {.id = "unhurried", .start = {-2.5, 25, -north}, .speed = 10, .goal = {-2.5, -20, -north}};
  const Plan plan = expect_plan({.vehicles = {straight_on(10), unhurried}}).plan.value();
  // Gaining d on a steady speed takes at least 3 d² / T³, by an acceleration that falls evenly to nought.
  const double time = plan.crossing_time;
  const Track& track = plan.vehicles[1];
  double effort = 0;
  for (const Control& control : track.controls) {
    effort += control.acceleration * control.acceleration * time / static_cast<double>(track.controls.size());
    EXPECT_LT(std::abs(control.steering), 1e-3);
  }
  EXPECT_NEAR(effort / (3 * std::pow(45 - 10 * time, 2) / std::pow(time, 3)), 1, 0.02);
}

TEST(Planner, GivesTheSamePlanOnAnyNumberOfThreadsAndAnotherForAnotherSeed) {
  const Scenario scenario = everyday({"batch.vehicles=14"});
  const auto plan_with = [&](std::uint64_t seed, int threads) {
    return plan_crossing(scenario, {.seed = seed, .threads = threads, .effort = 0.05}).plan.value();
  };
  const Plan first = plan_with(7, 1);
  EXPECT_TRUE(plan_with(7, 2) == first);
  EXPECT_FALSE(plan_with(8, 2) == first);
}

class PlannerUnder : public ::testing::TestWithParam<std::vector<std::string>> {};

TEST_P(PlannerUnder, GetsNearTheSlowestSoloTime) {
  std::vector<std::string> overrides = GetParam();
  overrides.emplace_back("batch.vehicles=8");
  const PlanSummary summary = expect_plan(everyday(overrides), {.effort = 1});
  EXPECT_LT(time_of(summary), 1.08 * summary.solo_time.value());
}

INSTANTIATE_TEST_SUITE_P(Limits, PlannerUnder,
                         ::testing::ValuesIn(std::vector<std::vector<std::string>>{
                             {"batch.speed=0"},
                             {"batch.speed=1.5"},
                             {"batch.speed=0", "types.car.max_acceleration=0.5"},
                             {"types.car.max_acceleration=0.5"},
                             {"types.car.max_speed=10"},
                             {"batch.speed=3", "types.car.max_speed=3"},
                             {"types.car.min_speed=6"},
                             {"types.car.max_sideslip=0.09"},
                             {"batch.speed=5", "types.car.max_steering=0.2"},
                             {"batch.speed=6", "types.car.max_lateral_acceleration=1.5"},
                             {"safety.vehicle_margin=0.6", "safety.road_margin=0.5"}}));

TEST(Planner, FitsCarsThroughNarrowLanes) {
  expect_plan(everyday({"batch.vehicles=8", "batch.speed=7", "intersection.lane_width=3"}));
}

TEST(Planner, TakesABusRoundAnIslandAmongCars) {
  Scenario scenario = load_scenario(source_path("examples/bus-and-island.toml"));
  expect_plan(scenario);
  scenario.vehicles[0].goal = {-42, 2.5, 2 * north};
  scenario.vehicles[2].goal = {-2.5, -22, -north};
  expect_plan(scenario);
}

TEST(Planner, GoesRoundRoadWorksThatCloseALane) {
  const Polygon works = {{0.5, 8}, {5, 8}, {5, 18}, {0.5, 18}};
  expect_plan({.obstacles = {works}, .vehicles = {straight_on(8), turning_left(8), turning_right(8)}});
}

TEST(Planner, TurnsACarRound) {
  expect_plan({.vehicles = {{.id = "back", .start = {2.5, -20, north}, .speed = 5, .goal = {-2.5, -20, -north}}}});
}

TEST(Planner, StartsAQueueThatStandsRightOnItsMargins) {
  Scenario scenario;
  for (const int place : {0, 1, 2}) {
    scenario.vehicles.push_back({.id = std::to_string(place),
                                 .start = {3.999, -10 - 4.601 * place, north},
                                 .speed = 0,
                                 .goal = {2.5, 30.0 - 7 * place, north}});
  }
  EXPECT_TRUE(plan_crossing(scenario).plan.has_value());
}

TEST(Planner, TakesNextToNoTimeWhenAllStandAtTheirGoals) {
  Vehicle parked = straight_on(0);
  parked.goal = parked.start;
  EXPECT_LT(time_of(expect_plan({.vehicles = {parked}})), 0.002);
}

TEST(Planner, DoesNotSearchForAPlanTooLongToVerify) {
  Scenario scenario = {.vehicles = {straight_on(0.1)}};
  scenario.types["car"].max_speed = 0.1;
  scenario.vehicles[0].goal.y = 45;
  for (const Solver solver : {Solver::fast, Solver::dual}) {
    const PlanSummary summary = plan_crossing(scenario, {.solver = solver});
    EXPECT_FALSE(summary.plan.has_value());
    EXPECT_THAT(summary.notes, Contains(HasSubstr("takes 700.0 s, and a plan may last at most 600 s")));
  }
}

TEST(Planner, NamesAVehicleThatHasNoWay) {
  const Polygon barrier = {{-6, 10}, {6, 10}, {6, 12}, {-6, 12}};
  const PlanSummary summary = plan_crossing({.obstacles = {barrier}, .vehicles = {turning_left(8), straight_on(8)}});
  EXPECT_FALSE(summary.plan.has_value());
  EXPECT_THAT(summary.notes, Contains(HasSubstr("straight found no way to its goal")));
}

TEST(Planner, IsNoSlowerThanAWarmStartThatHolds) {
  const Scenario batch = everyday({"batch.vehicles=16"});
  const Plan larger = expect_plan(batch).plan.value();
  EXPECT_LE(time_of(plan_crossing(with_vehicles(batch, 15), {.effort = 0.01, .warm_start = larger})),
            larger.crossing_time);
  expect_plan(with_vehicles(batch, 17), {.effort = 0.05, .warm_start = larger});
}

TEST(Planner, IgnoresAWarmStartThatIsNonsense) {
  const double nan = std::numeric_limits<double>::quiet_NaN();
  const Scenario scenario = {.vehicles = {straight_on(10)}};
  const Plan nonsense = {4, {{.id = "straight", .times = {0, 4}, .controls = {{nan, nan}}}}};
  EXPECT_TRUE(plan_crossing(scenario, {.warm_start = nonsense}).plan == plan_crossing(scenario).plan);
}

TEST(Planner, SaysWhenTheTimeLimitCutsIn) {
  const PlanSummary summary = plan_crossing(everyday({"batch.vehicles=40"}), {.time_limit = 0.001});
  EXPECT_TRUE(summary.hit_time_limit);
  EXPECT_THAT(summary.notes, Contains(HasSubstr("time limit")));
}

TEST(Planner, StopsWhenInterrupted) {
  const auto interrupt = [](const std::string&) { request_interrupt(); };
  EXPECT_THROW(plan_crossing(everyday({"batch.vehicles=12"}), {.on_progress = interrupt}), Interrupted);
  clear_interrupt();
}

TEST(Planner, RefusesOptionsAndScenariosThatMakeNoSense) {
  const Scenario scenario = {.vehicles = {straight_on(10)}};
  EXPECT_THAT(input_error([&] { plan_crossing(scenario, {.effort = std::nan("")}); }), HasSubstr("effort"));
  EXPECT_THAT(input_error([&] { plan_crossing({.vehicles = {straight_on(30)}}); }), HasSubstr("speed"));
  EXPECT_THAT(input_error([&] { plan_crossing({}); }), HasSubstr("vehicle"));
}

}  // namespace
}  // namespace lanefree::fast::testing
