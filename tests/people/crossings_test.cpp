#include <gmock/gmock.h>

#include <numeric>

#include "lanefree/error.hpp"
#include "people/runs.hpp"

namespace lanefree::crossings_reserved {
namespace {

using testing::PeopleRun;

Scenario with_people(double people, double vehicles) {
  Scenario scenario;
  scenario.demand.pedestrians = people;
  scenario.demand.volume = vehicles;
  return scenario;
}

TEST(Pedestrians, ArriveAtTheirRateWithSlowWalkersAmongThem) {
  Scenario scenario = with_people(200, 100);
  scenario.demand.pedestrians_by_leg["E"] = 0;
  const Road road(scenario.intersection);
  const std::vector<Pedestrian> people = make_pedestrians(scenario, road, 36000, 1);
  EXPECT_NEAR(static_cast<double>(people.size()), 6000, 240);
  EXPECT_EQ(std::ranges::count(people, road.find_leg("E").value_or(-1), &Pedestrian::leg), 0);
  const auto mean = [&](const auto& of) {
    const auto add = [&](double sum, const Pedestrian& one) { return sum + of(one); };
    return std::accumulate(people.begin(), people.end(), 0.0, add) / static_cast<double>(people.size());
  };
  EXPECT_NEAR(mean([](const Pedestrian& one) { return one.speed; }), 0.95 * 1.34 + 0.05 * 0.65, 0.015);
  EXPECT_NEAR(mean([](const Pedestrian& one) { return one.speed < 0.65 ? 1.0 : 0.0; }), 0.025, 0.007);
}

TEST(Pedestrians, ALegTooShortForACrossingIsRefused) {
  Scenario scenario = with_people(10, 100);
  scenario.intersection.arm_length = 9;
  EXPECT_THAT([&] { crosswalks(scenario, Road(scenario.intersection)); },
              ::testing::ThrowsMessage<InputError>(::testing::HasSubstr("needs 11 m")));
}

class UnderEachPlanner : public ::testing::TestWithParam<const char*> {};

TEST_P(UnderEachPlanner, NobodyWaitsLongerThanIsStatedThoughVehiclesQueue) {
  Scenario scenario = with_people(200, 9000);
  scenario.crossings.longest_wait = 30;
  constexpr double duration = 90;
  const PeopleRun run(GetParam(), scenario, duration);
  double longest = 0.0;
  for (std::size_t k = 0; k < run.people.size(); ++k) {
    longest = std::max(longest, run.outcome.walks[k].entered.value_or(duration) - run.people[k].time);
  }
  EXPECT_LE(longest, 30);
  EXPECT_GT(longest, 15);  // they are not served at once, at the queues' cost
  EXPECT_GT(run.entered(40, duration), 10);
  EXPECT_EQ(run.driven().contacts, 0);
  EXPECT_GE(run.driven().least_pedestrian_gap.value_or(5), 1.5);
}

TEST_P(UnderEachPlanner, TheSlowestWalkerIsWaitedForAndOtherLegsGoOn) {
  Scenario scenario;
  scenario.demand.movements = {{{"S", "N"}, 600}, {{"E", "W"}, 600}};
  scenario.demand.pedestrians_by_leg["S"] = 1;
  const Road road(scenario.intersection);
  const int south = road.find_leg("S").value_or(0);
  const PeopleRun run(GetParam(), scenario, 130, {{.time = 1, .leg = south, .speed = 0.1}});
  const double start = run.outcome.walks.at(0).entered.value_or(0);
  const double end = run.outcome.walks.at(0).left.value_or(0);
  EXPECT_NEAR(end - start, 105, 1e-6);
  int across = 0;
  int after = 0;
  for (std::size_t k = 0; k < run.arrivals.size(); ++k) {
    const double entered = run.outcome.passages[k].entered.value_or(0);
    const bool passes_crossing = road.movements()[run.arrivals[k].movement].from == south;
    EXPECT_FALSE(passes_crossing && entered > start && entered < end);
    across += !passes_crossing && entered > start && entered < end ? 1 : 0;
    after += passes_crossing && entered >= end ? 1 : 0;
  }
  EXPECT_GT(across, 8);
  EXPECT_GT(after, 8);
}

INSTANTIATE_TEST_SUITE_P(Crossings, UnderEachPlanner,
                         ::testing::Values("lane-free", "scheduled", "conflict-point", "reservation"));

}  // namespace
}  // namespace lanefree::crossings_reserved
