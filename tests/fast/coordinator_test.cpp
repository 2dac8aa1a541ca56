#include "control/lane_free/coordinator.hpp"

#include <gmock/gmock.h>

#include <algorithm>
#include <map>

#include "base/parallel.hpp"
#include "sim/simulator.hpp"
#include "support/classes.hpp"
#include "support/input_error.hpp"
#include "verify/flow_judge.hpp"

namespace lanefree::lane_free {
namespace {

using Tracks = std::map<std::size_t, Track>;  // by arrival

Tracks verified_flow(const Scenario& scenario, const std::vector<Arrival>& arrivals, double duration,
                     const Options& options = {}) {
  FlowJudge judge(scenario);
  Tracks tracks;
  const auto coordinator = make_coordinator(scenario, testing::classes_of(arrivals), 1, options);
  sim::simulate(scenario, {arrivals, duration}, *coordinator, [&](std::size_t arrival, Track track) {
    judge.add(track);
    EXPECT_GE(track.times.front(), arrivals[arrival].time);
    EXPECT_TRUE(tracks.emplace(arrival, std::move(track)).second);
  });
  for (const Fault& fault : judge.verdict().faults) ADD_FAILURE() << fault.message;
  return tracks;
}

std::vector<Arrival> arrivals_at(Scenario scenario, double volume, double duration) {
  scenario.demand.volume = volume;
  return make_arrivals(scenario, Road(scenario.intersection), 1, duration, 1);
}

TEST(Coordinator, LetsALoneVehicleThroughAtRoadSpeed) {
  const Scenario scenario;
  const int through = Road(scenario.intersection).find_movement({"S", "N"}).value();
  const Track track = verified_flow(scenario, {{.time = 3, .movement = through}}, 5).at(0);
  EXPECT_NEAR(track.times.front(), 3, 0.16);
  EXPECT_NEAR(track.times.back() - track.times.front(), 110 / 13.9, 0.16);
}

TEST(Coordinator, ServesEveryApproachInAnOverloadAlikeOnAnyNumberOfThreads) {
  const Scenario scenario;
  const std::vector<Arrival> arrivals = arrivals_at(scenario, 20000, 15);
  Tracks on_one;
  Tracks on_two;
  with_threads(1, [&] { on_one = verified_flow(scenario, arrivals, 15); });
  with_threads(2, [&] { on_two = verified_flow(scenario, arrivals, 15); });
  EXPECT_TRUE(on_one == on_two);
  EXPECT_LT(on_one.size(), arrivals.size());
  std::map<std::string, int> by_leg;
  for (const auto& [arrival, track] : on_one) ++by_leg[track.way.from];
  EXPECT_THAT(by_leg,
              ::testing::AllOf(::testing::SizeIs(4), ::testing::Each(::testing::Pair(::testing::_, ::testing::Gt(5)))));
}

/// docs/flow.md gives 13,135 veh/h for this cross. The bar is 92% of that, so the loss of a tenth fails.
TEST(Coordinator, SustainsTheFlowThatIsPublished) {
  const Scenario scenario;
  constexpr double warm_up = 20;  // s
  constexpr double duration = 60;
  const Tracks tracks = verified_flow(scenario, arrivals_at(scenario, 16000, duration), duration);
  const auto served = std::ranges::count_if(tracks, [&](const auto& entry) {
    return entry.second.times.back() > warm_up && entry.second.times.back() <= duration;
  });
  EXPECT_GT(static_cast<double>(served) * 3600 / (duration - warm_up), 0.92 * 13135);
}

TEST(Coordinator, LearnsNothingFromAnotherRunThatSharesItsLibraries) {
  const Scenario scenario;
  const std::vector<Arrival> arrivals = arrivals_at(scenario, 14000, 10);
  const flow::ZoneControllerFactory make = coordinators(scenario, testing::classes_of(arrivals), 1, {});
  const Tracks alone = verified_flow(scenario, arrivals, 10);
  for (int run = 0; run < 2; ++run) {
    Tracks tracks;
    sim::simulate(scenario, {arrivals, 10}, *make(1),
                  [&](std::size_t id, Track track) { tracks[id] = std::move(track); });
    EXPECT_TRUE(tracks == alone);
  }
}

TEST(Coordinator, StaysSafeWhileEverySearchFails) {
  const Scenario scenario;
  const std::vector<Arrival> arrivals = arrivals_at(scenario, 9000, 12);
  const auto broken = [](double time) { return time > 8 && time < 14; };
  const Tracks tracks = verified_flow(scenario, arrivals, 40, {.fail = broken});
  EXPECT_EQ(tracks.size(), arrivals.size());
  int inside_at_failure = 0;
  for (const auto& [arrival, track] : tracks) {
    EXPECT_FALSE(broken(track.times.front()));
    inside_at_failure += track.times.front() <= 8 && track.times.back() > 9 ? 1 : 0;
  }
  EXPECT_GT(inside_at_failure, 5);
}

TEST(Coordinator, KnowsNothingOfVehiclesThatHaveNotArrived) {
  const Scenario scenario;
  const std::vector<Arrival> all = arrivals_at(scenario, 9000, 16);
  std::vector<Arrival> early = all;
  std::erase_if(early, [](const Arrival& arrival) { return arrival.time > 10; });
  const Tracks with_more = verified_flow(scenario, all, 16);
  int changed_later = 0;
  for (const auto& [arrival, track] : verified_flow(scenario, early, 10)) {
    const Track& other = with_more.at(arrival);
    for (std::size_t k = 0; k < track.controls.size() && track.times[k] < 10; ++k) {
      ASSERT_EQ(track.controls[k], other.controls[k]);
    }
    changed_later += track == other ? 0 : 1;
  }
  EXPECT_GT(changed_later, 0);  // those inside are re-planned for newcomers
}

TEST(Coordinator, KeepsATimeGapAndAJerkLimit) {
  Scenario scenario = {.safety = {.vehicle_margin = 0.5, .time_gap = 0.25}};
  scenario.types["car"].max_jerk = 4;
  scenario.demand.left_share = 0;
  EXPECT_GT(verified_flow(scenario, arrivals_at(scenario, 9000, 12), 12).size(), 12);
}

TEST(Coordinator, WorksOnASkewedLeftHandT) {
  Scenario scenario = {.intersection = {.left_hand = true}};
  scenario.intersection.legs = {{.name = "A", .direction = 0.1, .lanes_in = 2, .lane_width = 3.5, .kerb_radius = 6},
                                {.name = "B", .direction = 1.9, .lane_width = 3.5, .kerb_radius = 6, .speed_limit = 8},
                                {.name = "C", .direction = 3.3, .lanes_out = 2, .lane_width = 3.5, .median = 1}};
  EXPECT_GT(verified_flow(scenario, arrivals_at(scenario, 6000, 15), 15).size(), 12);
}

TEST(Coordinator, KeepsOutOfALaneThatLeadsNowhere) {
  Scenario scenario = {.intersection = {.lane_width = 3.5, .lanes = 2}};
  const Road road(scenario.intersection);
  const Point works = position(road.incoming(0, 0, 47));  // just ahead of a car at the gate
  scenario.obstacles = {{works + Point{-1.5, 0}, works + Point{1.5, 0}, works + Point{0, 2}}};
  const Arrival through{.movement = road.find_movement({"S", "N"}).value()};
  const Tracks tracks = verified_flow(scenario, {through, through}, 5);
  EXPECT_EQ(tracks.size(), 2);
  for (const auto& [arrival, track] : tracks) EXPECT_NEAR(track.states.front().x, road.incoming(0, 1, 0).x, 1e-6);
}

TEST(Coordinator, RefusesALeastSpeedAboveRoadSpeed) {
  Scenario scenario;
  scenario.types["car"].min_speed = 15;
  EXPECT_THAT(lanefree::testing::input_error([&] { verified_flow(scenario, {Arrival{}}, 5); }),
              ::testing::HasSubstr("types.car.min_speed = 15: must be at most the road speed"));
}

TEST(Coordinator, SaysWhichMovementIsImpossible) {
  const Scenario scenario = {.obstacles = {{{-6, 20}, {6, 20}, {6, 22}, {-6, 22}}}};
  const int through = Road(scenario.intersection).find_movement({"S", "N"}).value();
  EXPECT_THAT(lanefree::testing::input_error([&] { verified_flow(scenario, {{.movement = through}}, 5); }),
              ::testing::HasSubstr("no way from leg S to leg N"));
}

}  // namespace
}  // namespace lanefree::lane_free
