#include <gmock/gmock.h>

#include <algorithm>
#include <map>

#include "control/reservation/reservation.hpp"
#include "geometry/polygon.hpp"
#include "lanes/scenes.hpp"
#include "model/dynamics.hpp"
#include "plan/lanes/flow_routes.hpp"
#include "sim/simulator.hpp"
#include "support/classes.hpp"
#include "support/input_error.hpp"
#include "support/roads.hpp"
#include "verify/flow_judge.hpp"

namespace lanefree::lanes {
namespace {

using ::testing::HasSubstr;
using Tracks = std::map<std::size_t, Track>;

constexpr std::array policies = {Policy::whole_junction, Policy::conflict_point};
constexpr double through_time = 110 / 13.9;              // s across the default cross
constexpr double gate_headway = 0.5 + (1 + 4.5) / 13.9;  // s

/// By arrival. The judge must pass them all.
Tracks judged_flow(const Scenario& scenario, const std::vector<Arrival>& arrivals, Policy policy, double duration) {
  Tracks tracks;
  FlowJudge judge(scenario);
  double last_entry = 0.0;
  RouteLibrary routes(scenario);
  routes.prepare(testing::classes_of(arrivals));
  sim::simulate(scenario, {arrivals, duration}, *make_reserver(routes, policy),
                [&](std::size_t index, const Track& track) {
                  EXPECT_GE(track.times.front(), std::max(last_entry, arrivals[index].time));
                  EXPECT_LE(track.times.front(), duration);
                  last_entry = track.times.front();
                  judge.add(track);
                  EXPECT_TRUE(tracks.emplace(index, track).second);
                });
  for (const Fault& fault : judge.verdict().faults) ADD_FAILURE() << fault.message;
  return tracks;
}

Arrival coming(const Scenario& scenario, double time, const char* from, const char* to) {
  return {time, Road(scenario.intersection).find_movement(Way{from, to}).value_or(-1)};
}

std::vector<Arrival> rush(Scenario scenario, double duration) {
  scenario.demand.volume = 9000;
  return make_arrivals(scenario, Road(scenario.intersection), 1.0, duration, 3);
}

struct Visit {
  double from = INFINITY;
  double to = 0.0;
  double least_speed = INFINITY;
};

/// While any of a default car is in the default cross's central square.
Visit visit_of(const Track& track) {
  std::vector<double> times;
  for (int k = 0; track.times.front() + 0.02 * k < track.times.back(); ++k)
    times.push_back(track.times.front() + 0.02 * k);
  const std::vector<State> states = drive({}, track.states.front(), track, times);
  Visit visit;
  for (std::size_t k = 0; k < times.size(); ++k) {
    if (std::hypot(states[k].x, states[k].y) > 10) continue;
    if (signed_distance(rectangle(pose_of(states[k]), 4.5, 1.8), rectangle({}, 10, 10)) > 0) continue;
    visit = {std::min(visit.from, times[k]), times[k], std::min(visit.least_speed, states[k].speed)};
  }
  return visit;
}

TEST(ReservedFlow, ALoneVehicleLosesNoTime) {
  const Scenario scenario;
  for (const Policy policy : policies) {
    const Track track = judged_flow(scenario, {coming(scenario, 2, "S", "N")}, policy, 10).at(0);
    EXPECT_EQ(track.times.front(), 2);
    EXPECT_NEAR(track.times.back(), 2 + through_time, 1e-3);
    EXPECT_EQ(track.way, (Way{"S", "N"}));
  }
}

TEST(ReservedFlow, TurnsUseTheLimits) {
  const Scenario scenario;
  const Tracks tracks = judged_flow(scenario, {coming(scenario, 0, "S", "E"), coming(scenario, 20, "S", "W")},
                                    Policy::conflict_point, 30);
  for (const auto& [index, track] : tracks) {
    double used = 0.0;
    for (const State& state : track.states) {
      used = std::max({used, std::abs(state.yaw_rate) / 0.7, std::abs(state.speed * state.yaw_rate) / 4});
    }
    EXPECT_NEAR(used, 0.99, 0.01);
    EXPECT_EQ(std::ranges::max(track.controls, {}, &Control::acceleration).acceleration, 3);
    EXPECT_NEAR(track.states.back().speed, 13.9, 1e-6);
  }
}

TEST(ReservedFlow, TheWholeJunctionIsHeldInTurnAndHandedOnAtOnce) {
  const Scenario scenario;
  const Tracks tracks = judged_flow(scenario, rush(scenario, 40), Policy::whole_junction, 40);
  ASSERT_GT(tracks.size(), 20);
  for (std::size_t index = 1; index < 20; ++index) {
    const Track& before = tracks.at(index - 1);
    const Track& after = tracks.at(index);
    if (before.way.from == after.way.from) continue;
    const double idle = visit_of(after).from - visit_of(before).to;
    EXPECT_GT(idle, 0);
    if (index > 5 && before.way.to != after.way.to) {
      EXPECT_LT(idle, 0.2);
    }
  }
}

TEST(ReservedFlow, AFollowerFromTheSameLaneFollowsOn) {
  const Scenario scenario;
  const Tracks tracks =
      judged_flow(scenario, {coming(scenario, 0, "S", "N"), coming(scenario, 0, "S", "N")}, Policy::whole_junction, 10);
  EXPECT_NEAR(tracks.at(1).times.back(), through_time + gate_headway, 1e-3);
  EXPECT_LT(visit_of(tracks.at(1)).from, visit_of(tracks.at(0)).to);
}

TEST(ReservedFlow, OnlyConflictPointBookingLetsALaterArrivalGoFirst) {
  const Scenario scenario;
  const std::vector arrivals = {coming(scenario, 0, "S", "N"), coming(scenario, 0, "S", "N"),
                                coming(scenario, 0, "S", "N"), coming(scenario, 0.1, "N", "S")};
  EXPECT_NEAR(judged_flow(scenario, arrivals, Policy::conflict_point, 10).at(3).times.back(), 0.1 + through_time, 1e-3);
  const Tracks in_turn = judged_flow(scenario, arrivals, Policy::whole_junction, 10);
  EXPECT_GT(visit_of(in_turn.at(3)).from, visit_of(in_turn.at(2)).to);
}

TEST(ReservedFlow, AShortDelayIsLostOnTheApproach) {
  const Scenario scenario;
  const Tracks tracks =
      judged_flow(scenario, {coming(scenario, 0, "S", "N"), coming(scenario, 0, "W", "E")}, Policy::whole_junction, 10);
  const double delay = tracks.at(1).times.back() - through_time;
  EXPECT_NEAR(delay, (10 + 4.5) / 13.9, 0.04);
  EXPECT_LT(tracks.at(1).times.front(), delay / 2);
  EXPECT_NEAR(visit_of(tracks.at(1)).least_speed, 13.9, 0.05);
}

TEST(ReservedFlow, AVehicleClearsTheJunctionAtSpeedAndThenFallsInBehindASlowOne) {
  const Scenario scenario;
  const Tracks tracks =
      judged_flow(scenario, {coming(scenario, 0, "S", "E"), coming(scenario, 2, "W", "E")}, Policy::whole_junction, 10);
  EXPECT_NEAR(visit_of(tracks.at(1)).least_speed, 13.9, 0.05);
  EXPECT_LT(tracks.at(1).times.back() - tracks.at(0).times.back(), gate_headway + 0.1);
  EXPECT_GT(tracks.at(1).times.back() - visit_of(tracks.at(1)).to, (50 - 4.5 / 2) / 13.9 + 0.3);
}

TEST(ReservedFlow, AVehicleIsNotKnownBeforeItArrives) {
  const Scenario scenario;
  std::vector<Arrival> arrivals = rush(scenario, 40);
  const Tracks knowing = judged_flow(scenario, arrivals, Policy::conflict_point, 40);
  std::erase_if(arrivals, [](const Arrival& arrival) { return arrival.time > 30; });
  const Tracks unknowing = judged_flow(scenario, arrivals, Policy::conflict_point, 30);
  ASSERT_GT(unknowing.size(), 40);
  for (const auto& [index, track] : unknowing) EXPECT_EQ(track, knowing.at(index));
}

TEST(ReservedFlow, TakesTheFreeLane) {
  Scenario scenario;
  scenario.intersection.lanes = 2;
  const Tracks tracks =
      judged_flow(scenario, {coming(scenario, 0, "S", "N"), coming(scenario, 0, "S", "N")}, Policy::conflict_point, 10);
  EXPECT_NEAR(tracks.at(1).times.back(), tracks.at(0).times.back(), 1e-9);
}

TEST(ReservedFlow, AQuietLegIsNotStarvedByEndlessQueues) {
  const Scenario scenario;
  std::vector<Arrival> arrivals;
  arrivals.reserve(200);
  for (int k = 0; k < 200; ++k) arrivals.push_back(coming(scenario, 0, k % 2 ? "S" : "N", k % 2 ? "N" : "S"));
  arrivals.push_back(coming(scenario, 20, "W", "E"));
  const Tracks tracks = judged_flow(scenario, arrivals, Policy::conflict_point, 40);
  EXPECT_LT(tracks.size(), 100);
  EXPECT_LT(tracks.at(200).times.back() - 20 - through_time, 3);
}

TEST(ReservedFlow, KeepsATimeGapAndAJerkLimit) {
  Scenario scenario{.sideslip_in_course = false, .safety = {.vehicle_margin = 0.5, .time_gap = 0.3}};
  scenario.types["car"].max_jerk = 2;
  for (const Policy policy : policies) EXPECT_GT(judged_flow(scenario, rush(scenario, 30), policy, 30).size(), 12);
}

TEST(ReservedFlow, WorksOnAnyShapeWithMixedTypes) {
  Scenario scenario{.intersection = testing::five_legs(), .demand = {.mix = {{"van", 0.2}}}};
  scenario.types["van"] = testing::van;
  EXPECT_GT(judged_flow(scenario, rush(scenario, 25), Policy::conflict_point, 25).size(), 30);
}

TEST(ReservedFlow, TurnsOutOfNarrowLanes) {
  const Scenario scenario{.intersection = {.lane_width = 3.0}};
  const std::vector arrivals = {coming(scenario, 0, "S", "E"), coming(scenario, 0, "E", "S"),
                                coming(scenario, 0, "N", "S")};
  EXPECT_EQ(judged_flow(scenario, arrivals, Policy::conflict_point, 20).size(), 3);
}

TEST(ReservedFlow, LetsABusTurnWideAmongOncomingTraffic) {
  const Scenario scenario{.intersection = {.lane_width = 3.5, .kerb_radius = 5}, .types = {{"car", testing::long_bus}}};
  const std::vector arrivals = {coming(scenario, 0, "S", "E"), coming(scenario, 0, "E", "W"),
                                coming(scenario, 0, "N", "S")};
  const Roadway roadway(scenario);
  const RoadLink link = flow_routes(roadway, arrivals[0].movement, 0).at(0).link;
  EXPECT_FALSE(fit_route(
      roadway, {link, testing::long_bus, roadway.road.incoming(0, 0, 50), roadway.road.outgoing(1, 0, 50), 9}));
  EXPECT_EQ(judged_flow(scenario, arrivals, Policy::conflict_point, 40).size(), 3);
}

TEST(ReservedFlow, RefusesAPassageTooLongToVerify) {
  const Scenario scenario{.intersection = {.arm_length = 2000}, .demand = {.speed = 5}};
  const auto run = [&] { judged_flow(scenario, {coming(scenario, 0, "S", "N")}, Policy::conflict_point, 10); };
  EXPECT_THAT(testing::input_error(run), HasSubstr("needs 800 s for the 4000 m of legs in the movement NBT"));
}

TEST(ReservedFlow, NamesAMovementThatCannotBeMade) {
  Scenario scenario;
  scenario.types["car"].min_speed = 12;
  const auto run = [&] { judged_flow(scenario, {coming(scenario, 0, "S", "E")}, Policy::conflict_point, 10); };
  EXPECT_THAT(testing::input_error(run), HasSubstr("types.car cannot make the movement NBR"));
}

}  // namespace
}  // namespace lanefree::lanes
