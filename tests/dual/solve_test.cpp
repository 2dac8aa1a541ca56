#include <gmock/gmock.h>

#include <future>

#include "base/files.hpp"
#include "base/interrupt.hpp"
#include "dual/scenes.hpp"
#include "lanefree/error.hpp"
#include "model/road.hpp"
#include "plan/dual/draft.hpp"
#include "plan/dual/dual_planner.hpp"
#include "plan/dual/ipopt_run.hpp"
#include "plan/dual/transcription.hpp"
#include "support/comma_locale.hpp"
#include "support/files.hpp"
#include "support/roads.hpp"

namespace lanefree::dual {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;
using testing::northbound;
using testing::scenario_of;
using testing::turning_right;
using testing::westbound;

/// 60 m = 10 m/s·t + 3 m/s²·t²/2.
const double dash = (std::sqrt(460.0) - 10) / 3;

Plan plan_that_holds(const Scenario& scenario, const PlanSummary& summary) {
  if (!summary.plan) throw std::runtime_error("no plan: " + summary.notes.back());
  EXPECT_TRUE(verify(scenario, *summary.plan).ok);
  EXPECT_EQ(summary.score.crossing_time, summary.plan->crossing_time);
  return *summary.plan;
}

Plan solved(const Scenario& scenario, const PlanOptions& options = {}) {
  return plan_that_holds(scenario, solve(scenario, options));
}

/// 6 s at a steady speed, on an uneven grid.
Plan coasting() { return {6.0, {{"S", {0.0, 0.7, 6.0}, {{}, {}}}}}; }

TEST(Solve, RefusesWhatItCannotHonour) {
  Scenario early = scenario_of({northbound()});
  Scenario smooth = early;
  early.safety.time_gap = 0.3;
  smooth.types["car"].max_jerk = 5;
  EXPECT_THROW(solve(early, {}), InputError);
  EXPECT_THROW(solve(smooth, {}), InputError);
}

TEST(Solve, TurnsPastARoundedKerbAndAMedian) {
  Scenario scenario{.intersection = testing::tee()};
  const Road road(scenario.intersection);
  scenario.vehicles = {{"A", "car", road.incoming(0, 0, 0), 4.0, road.outgoing(1, 0, 3)}};
  EXPECT_LT(plan_that_holds(scenario, solve(scenario, {.intervals = 6})).crossing_time, 4.5);
}

TEST(Solve, StraightDashTakesTheClosedFormTime) {
  const Plan plan = solved(scenario_of({northbound()}));
  EXPECT_NEAR(plan.crossing_time, dash, 1e-4);
  EXPECT_EQ(plan.vehicles[0].controls.size(), 15);
  EXPECT_NEAR(plan.vehicles[0].states.back().y, 35.0, 1e-3);
}

TEST(Solve, SaysThatACoarseGridClipsAndRefinesIt) {
  const Scenario scenario = scenario_of({northbound(), westbound()});
  std::vector<std::string> news;
  const PlanSummary summary =
      solve(scenario, {.intervals = 4, .on_progress = [&](const std::string& line) { news.push_back(line); }});
  const Plan plan = plan_that_holds(scenario, summary);
  EXPECT_GT(plan.crossing_time, dash + 1e-3);
  EXPECT_LT(plan.crossing_time, 1.1 * dash);
  EXPECT_THAT(summary.notes, Contains(HasSubstr("clip between nodes")));
  EXPECT_THAT(news, Contains(HasSubstr("clip between nodes")));
}

TEST(Solve, TurnsFromAStandstill) {
  const Scenario scenario = scenario_of({turning_right(0.0)});
  const PlanSummary summary = solve(scenario, {});
  plan_that_holds(scenario, summary);
  EXPECT_NEAR(summary.score.peak_lateral_acceleration, 4.0, 0.04);
}

TEST(Solve, SteersABusRoundAnObstacle) {
  Scenario scenario = scenario_of({northbound()});
  scenario.types["car"] = {12.0, 2.5, 12000.0, 110000.0, 3.5, 2.5, 250000.0, 450000.0};
  scenario.obstacles = {{{2.0, 3.0}, {4.0, 3.0}, {3.0, 6.0}}};
  const PlanSummary summary = solve(scenario, {});
  EXPECT_LT(plan_that_holds(scenario, summary).crossing_time, 1.1 * dash);
  EXPECT_GT(summary.score.least_road_gap, 0.095);
}

TEST(Solve, ABlockedRoadGivesNoPlanAndSaysWhy) {
  Scenario scenario = scenario_of({northbound()});
  scenario.obstacles = {{{-6.0, 15.0}, {6.0, 15.0}, {6.0, 15.5}, {-6.0, 15.5}}};
  const PlanSummary summary = solve(scenario, {.intervals = 4});
  EXPECT_FALSE(summary.plan);
  EXPECT_THAT(summary.notes, Contains(HasSubstr("No plan found")));
}

TEST(Polish, ShortensAPlanOnItsOwnGridAndIgnoresStrangers) {
  Plan given = coasting();
  given.vehicles.insert(given.vehicles.begin(), {"gone", {0.0, 6.0}, {{}}});
  const Plan plan = solved(scenario_of({northbound()}), {.warm_start = given});
  EXPECT_NEAR(plan.crossing_time, dash, 2e-3);
  EXPECT_THAT(plan.vehicles[0].times, Contains(::testing::DoubleNear(0.7 / 6 * plan.crossing_time, 1e-9)));
}

TEST(Polish, NeverReturnsASlowerPlan) {
  // Ending 9 cm short is within the tolerance, and faster than any plan that ends at the goal.
  const double time = (std::sqrt(100 + 6 * 59.91) - 10) / 3;
  const Plan given{time, {{"S", {0.0, time}, {{3.0, 0.0}}}}};
  EXPECT_EQ(solved(scenario_of({northbound()}), {.warm_start = given}).crossing_time, time);
}

TEST(Polish, AddsAMissingVehicle) {
  const Scenario scenario = scenario_of({westbound(), northbound()});
  const PlanSummary summary = solve(scenario, {.warm_start = coasting()});
  EXPECT_LT(plan_that_holds(scenario, summary).crossing_time, 1.1 * dash);
  EXPECT_THAT(summary.notes, Contains(HasSubstr("1 of 2 vehicles")));
}

TEST(Polish, ReplacesMalformedTracks) {
  const std::vector<Track> tracks = {{"S", {}, {}},
                                     {"S", {0.0, 6.0}, {{}, {}}},
                                     {"S", {0.0, 7.0, 6.0}, {{}, {}}},
                                     {"S", {0.0, 6.0}, {{std::nan(""), 0.0}}},
                                     {"S", {0.0, 6.0}, {{-3.0, 0.5}}}};
  for (const Track& track : tracks) {
    EXPECT_NEAR(solved(scenario_of({northbound()}), {.warm_start = Plan{6.0, {track}}}).crossing_time, dash, 1e-4);
  }
}

TEST(Stopping, NoTimeGivesTheStartingPlanOrNone) {
  const Scenario scenario = scenario_of({northbound()});
  const PlanSummary cold = solve(scenario, {.time_limit = 1e-9});
  EXPECT_TRUE(cold.hit_time_limit);
  EXPECT_FALSE(cold.plan);
  EXPECT_EQ(solved(scenario, {.time_limit = 1e-9, .warm_start = coasting()}).crossing_time, 6.0);
}

TEST(Stopping, IpoptStopsAtTheIterationItIsTold) {
  const Scenario scenario = scenario_of({turning_right(10.0)});
  const Scene scene(scenario);
  const Plan draft = plain_draft(scene, 15);
  const Transcription transcription(scene, draft, published_grid(scene, draft, 15), {});
  int asked = 0;  // once for the turn, then from iteration 0 on
  const Solution solution = run_ipopt(transcription.program(), Start::guess, [&] { return ++asked == 5; });
  EXPECT_FALSE(solution.converged);
  EXPECT_EQ(solution.iterations, 3);
}

TEST(Stopping, AnInterruptThrows) {
  const PlanOptions options{.on_progress = [](const std::string&) { request_interrupt(); }};
  EXPECT_THROW(solve(scenario_of({northbound()}), options), Interrupted);
  clear_interrupt();
}

TEST(Ipopt, TwoThreadsGetTheSamePlan) {
  const Scenario scenario = scenario_of({turning_right(10.0)});
  auto other = std::async(std::launch::async, [&] { return solved(scenario); });
  const Plan plan = solved(scenario);
  EXPECT_EQ(plan, other.get());
}

TEST(Ipopt, TakesItsOptionsWhereTheDecimalSignIsAComma) {
  const testing::CommaLocale locale;
  EXPECT_NEAR(solved(scenario_of({northbound()}), {.warm_start = coasting()}).crossing_time, dash, 2e-3);
}

TEST(Ipopt, PrintsNothingAndIgnoresAnOptionsFile) {
  const testing::ScratchFolder folder;
  write_file(folder / "ipopt.opt", "output_file log.txt\nmax_cpu_time 1e-9\n");
  const auto home = std::filesystem::current_path();
  std::filesystem::current_path(folder.path());
  ::testing::internal::CaptureStdout();
  const PlanSummary summary = solve(scenario_of({northbound()}), {});
  EXPECT_EQ(::testing::internal::GetCapturedStdout(), "");
  std::filesystem::current_path(home);
  EXPECT_TRUE(summary.plan);
  EXPECT_FALSE(std::filesystem::exists(folder / "log.txt"));
}

}  // namespace
}  // namespace lanefree::dual
