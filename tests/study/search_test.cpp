#include "study/batch/search.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <numeric>

#include "base/random.hpp"
#include "lanefree/error.hpp"
#include "model/batches.hpp"
#include "study/batch/findings.hpp"
#include "study/batch/settings.hpp"
#include "study/fakes.hpp"

namespace lanefree::testing {
namespace {

std::vector<int> sizes_up_to(int last) {
  std::vector<int> sizes(last);
  std::iota(sizes.begin(), sizes.end(), 1);
  return sizes;
}

struct Searched {
  Curve curve;
  ControlResult result;
};

Searched search_with(const Scenario& scenario, std::vector<int> sizes, const Behaviour& behaviour) {
  const StudyOptions options = resolve_options({.controls = {"lane-free"}, .batch_sizes = std::move(sizes)}, scenario);
  const Curve curve =
      search_capacity(scenario, options, fake_controllers(behaviour), {}, [](const auto&, double) {})[0];
  return {curve, summarise_curve(curve, scenario, options)};
}

/// Whether a search up to 120 vehicles would stop early, for runs that take `seconds(n)` give or take 2%.
bool stops_early(const std::function<double(int)>& seconds) {
  std::vector<Crossing> crossings;
  for (int size = 1; size <= 120; ++size) {
    const double time = seconds(size);
    crossings.push_back(simulated_crossing({0.98 * time, time, time, time, 1.02 * time}));
    crossings.back().figures.vehicles = size;
    if (throughput_fell(crossings)) return true;
  }
  return false;
}

TEST(Search, TheSawtoothOfACycleIsNoFall) {
  for (const int per_cycle : {2, 5, 11, 24, 40}) {
    EXPECT_FALSE(stops_early([&](int size) { return 40.0 * std::ceil(1.0 * size / per_cycle); })) << per_cycle;
  }
}

TEST(Search, AnEarlyPeakOnOneGreenIsNoFall) {
  // Three cars catch the first green, at 1,800 veh/h; larger batches pass that only from 56 vehicles.
  EXPECT_FALSE(stops_early([](int size) { return size <= 3 ? 6.0 : 28.0 + 1.5 * size; }));
}

TEST(Search, NoiseIsNoFall) {
  for (int seed = 0; seed < 30; ++seed) {
    Random random(seed);
    EXPECT_FALSE(stops_early([&](int size) { return 2.0 * size * random.uniform(0.9, 1.1); })) << seed;
  }
}

TEST(Search, StopsOnceThroughputHasFallenForGood) {
  const ControlResult result = search_with(long_arms(), sizes_up_to(60), [](const Scenario& batch) {
                                 const double time = 10.0 + std::pow(batch.vehicles.size(), 2) / 10.0;
                                 return simulated_crossing({time, time});
                               }).result;
  EXPECT_EQ(result.stop_reason, "throughput fell");
  EXPECT_EQ(result.capacity(), 1800.0);  // 10 vehicles in 20 s
  EXPECT_EQ(result.points.back().vehicles, 30);
}

TEST(Search, ByDefaultGoesOnUntilTheLegsAreFullAndSaysSo) {
  const Scenario scenario = long_arms();
  const ControlResult result = search_with(scenario, resolve_options({}, scenario).batch_sizes, [](const Scenario&) {
                                 return simulated_crossing({10.0, 10.0});
                               }).result;
  EXPECT_EQ(result.stop_reason, "arms full");
  EXPECT_EQ(result.points.back().vehicles, most_vehicles(scenario));
  EXPECT_LT(result.points.size(), 50);
}

TEST(Search, GoesPastTwoFailuresAndStopsAtThree) {
  const ControlResult result = search_with(long_arms(), sizes_up_to(20), [](const Scenario& batch) {
                                 const auto size = batch.vehicles.size();
                                 return size == 1 || size == 4 ? Crossing{.figures = {.crossing_time = 5}} : Crossing{};
                               }).result;
  EXPECT_EQ(result.stop_reason, "no plan found");
  EXPECT_EQ(result.unsolved, (std::vector{2, 3, 5, 6, 7}));
  EXPECT_EQ(result.capacity(), 2880.0);
}

TEST(Search, ReportsGridlock) {
  const Searched searched = search_with(long_arms(), sizes_up_to(20), [](const Scenario& batch) {
    const std::optional<double> time = batch.vehicles.size() < 3 ? std::optional(10.0) : std::nullopt;
    return simulated_crossing({time, time, time, std::nullopt});
  });
  EXPECT_EQ(searched.result.stop_reason, "gridlock");
  EXPECT_EQ(searched.result.points.size(), 5U);
  EXPECT_EQ(searched.result.capacity(), 720.0);
  const std::string note = notes_on({searched.curve}).at(0);
  EXPECT_NE(note.find("14 of 20 runs"), std::string::npos) << note;
  EXPECT_NE(note.find("540 veh/h"), std::string::npos) << note;
}

TEST(Search, StopsWhereTheArmsAreFull) {
  Scenario scenario;
  scenario.batch = Batch{.farthest_start = 20};  // one row of four, two abreast
  const auto steady = [](const Scenario&) { return simulated_crossing({9.0, 9.0}); };
  const ControlResult result = search_with(scenario, {}, steady).result;
  EXPECT_EQ(result.stop_reason, "arms full");
  EXPECT_EQ(result.points.front().vehicles, 3);
  EXPECT_EQ(result.points.back().vehicles, 8);
  EXPECT_THROW(search_with(scenario, {9, 10}, steady), InputError);
}

TEST(Search, FindsTMinAndNMax) {
  const ControlResult result = search_with(three_abreast(), {1, 2, 3, 4}, [](const Scenario& batch) {
                                 return steady_crossing(batch, std::vector{4.0, 4.07, 4.09}[batch.vehicles.size() - 1]);
                               }).result;
  EXPECT_EQ(result.t_min, 4.0);
  EXPECT_EQ(result.n_max, 2);
  EXPECT_EQ(result.capacity(), 3600.0 * 3 / 4.09);
  EXPECT_EQ(result.stop_reason, "range ended");
}

TEST(Search, ALargerBatchsPlanReplacesASlowerOrMissingOne) {
  const Scenario scenario = three_abreast();
  const Searched searched = search_with(scenario, {1, 2, 3}, [](const Scenario& batch) {
    const auto size = batch.vehicles.size();
    return size == 2 ? Crossing{} : steady_crossing(batch, size == 1 ? 5.0 : 4.0);
  });
  ASSERT_EQ(searched.result.points.size(), 3U);
  for (const Crossing& crossing : searched.curve.crossings) {
    EXPECT_EQ(crossing.figures.crossing_time, 4.0);
    EXPECT_TRUE(verify(with_vehicles(scenario, crossing.figures.vehicles), crossing.plan.value_or(Plan{})).ok);
  }
}

TEST(Search, APlanIsPassedDownOnlyIfItHolds) {
  const Scenario scenario = three_abreast();
  std::vector<Crossing> crossings = {steady_crossing(with_vehicles(scenario, 1), 5.0), steady_crossing(scenario, 4.0)};
  crossings[0].figures.vehicles = 1;
  crossings[1].figures.vehicles = 3;
  Scenario slower = scenario;
  slower.types["car"].max_speed = 15;
  pass_plans_down(slower, crossings);
  EXPECT_EQ(crossings[0].figures.crossing_time, 5.0);
}

}  // namespace
}  // namespace lanefree::testing
