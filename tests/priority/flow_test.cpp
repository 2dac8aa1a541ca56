#include <gmock/gmock.h>

#include <cmath>

#include "control/entry.hpp"
#include "geometry/polygon.hpp"
#include "signal/flow_case.hpp"
#include "signal/logic/roundabout_lanes.hpp"
#include "signal/roundabout_flow.hpp"
#include "signal/runner.hpp"
#include "signal/shared_simulator.hpp"

namespace lanefree::priority {
ControlEntries controls();
}

namespace lanefree::testing::priority_flow {
namespace {

using ::testing::HasSubstr;

constexpr SignalControl two_way_stop{SignalPolicy::two_way_stop};
constexpr SignalControl roundabout{SignalPolicy::roundabout};

class PriorityFlow : public WithSumo {
 protected:
  static SimulatedFlow run(const FlowCase& test, const SimulatedFlowRequest& request) {
    SimulatedFlow flow = SignalSimulator(1).run_flows(test.scenario, {request}).front();
    EXPECT_FALSE(flow.gridlock);
    EXPECT_EQ(flow.collisions, 0);
    return flow;
  }

  /// veh/h, after a minute.
  static double served(const FlowCase& test, const SimulatedFlow& flow, const std::string& movement) {
    return test.served(flow, 60, test.duration, movement_named(test.road, movement));
  }
};

TEST_F(PriorityFlow, AMinorRoadCarriesTheManualsPotentialCapacity) {
  const FlowCase test(with_volumes({{{"W", "E"}, 300}, {{"E", "W"}, 300}, {{"S", "N"}, 550}}), 1500);
  const SimulatedFlow flow = run(test, test.request(two_way_stop));
  test.expect_all_accounted_for(flow);
  const double major = served(test, flow, "EBT") + served(test, flow, "WBT");
  const double manual = major * std::exp(-major * 6.5 / 3600) / (1 - std::exp(-major * 4.0 / 3600));
  EXPECT_NEAR(served(test, flow, "NBT"), manual, 0.15 * manual);
  for (std::size_t index = 0; index < test.arrivals.size(); ++index) {
    const Arrival& arrival = test.arrivals[index];
    if (test.road.movements()[arrival.movement].from == south) continue;
    EXPECT_LT(flow.passages[index].left.value_or(0) - arrival.time, 110 / 13.9 + 6);  // the major road never stops
  }
}

TEST_F(PriorityFlow, AMinorLeftDoesNotWaitOutTheOppositeQueue) {
  const FlowCase test(with_volumes({{{"W", "E"}, 450}, {{"E", "W"}, 450}, {{"S", "N"}, 600}, {{"N", "E"}, 30}}), 600);
  const SimulatedFlow flow = run(test, test.request(two_way_stop));
  const int left = movement_named(test.road, "SBL");
  const auto lefts = static_cast<double>(std::ranges::count(test.arrivals, left, &Arrival::movement));
  EXPECT_GT(test.expect_all_accounted_for(flow), 10);  // the opposite queue outlasts the run
  EXPECT_GT(test.served(flow, 120, 600, left) * 480 / 3600, lefts / 2);
}

TEST_F(PriorityFlow, FullEntriesOfTwoLanesCarryTheManualsCapacity) {
  const FlowCase test({.intersection = {.lane_width = 3.66, .lanes = 2}, .demand = {.volume = 5400}}, 600);
  const SimulatedFlow flow = run(test, test.request(roundabout));
  // With a quarter turning each way, as many pass each entry as come from it.
  const double entry = test.served(flow, 150, 600) / 4;
  const double manual = 1420 * std::exp(-0.00085 * entry) + 1350 * std::exp(-0.00092 * entry);
  EXPECT_NEAR(entry, manual, 0.06 * manual);
}

TEST(RoundaboutLaneUse, ArrivalsTakeTheManualsShareOfEachLane) {
  const auto outer_share = [](double left, double through, double right) {
    Scenario scenario = with_volumes({{{"S", "W"}, left}, {{"S", "N"}, through}, {{"S", "E"}, right}});
    scenario.intersection.lanes = 2;
    const FlowCase test(scenario, 36000);
    const signals::Roundabout made = signals::roundabout_for(scenario);
    const sumo::Stream stream = signals::RoundaboutFlow(scenario, made, {}).job(test.request(roundabout)).stream;
    const auto is_outer = [&](const sumo::Due& due) {
      EXPECT_EQ(stream.choices[due.choice].size(), 1U);
      return signals::ring_lane(made.road, made.road.links()[stream.choices[due.choice].front().trip.link]) == 0;
    };
    return static_cast<double>(std::ranges::count_if(stream.arrivals, is_outer)) / std::ssize(stream.arrivals);
  };
  EXPECT_NEAR(outer_share(300, 600, 100), 0.53, 0.015);
  EXPECT_NEAR(outer_share(100, 200, 700), 0.53, 0.015);
  EXPECT_NEAR(outer_share(700, 200, 100), 0.47, 0.015);
  EXPECT_NEAR(outer_share(490, 410, 100), 0.51, 0.015);  // the lefts have only the inner lane
}

TEST_F(PriorityFlow, AnEntryCarriesTheManualsCapacity) {
  for (const double circulating : {0.0, 500.0}) {
    const FlowCase test(with_volumes({{{"W", "E"}, circulating}, {{"S", "N"}, 1600 - circulating}}), 700);
    const SimulatedFlow flow = run(test, test.request(roundabout));
    test.expect_all_accounted_for(flow);
    const double manual = 1380 * std::exp(-0.00102 * served(test, flow, "EBT"));
    EXPECT_NEAR(served(test, flow, "NBT"), manual, (circulating > 0 ? 0.12 : 0.02) * manual);
  }
}

TEST_F(PriorityFlow, NoBodiesTouchInOverloadWithBusesOnAwkwardLegs) {
  Scenario scenario{.intersection = star({0, 70, 140, 200, 275}, 2)};
  scenario.intersection.left_hand = true;
  scenario.intersection.legs[1].lanes_in = 0;
  scenario.intersection.legs[2].lanes_out = 2;
  scenario.types["bus"] = {.length = 12, .width = 2.6, .max_acceleration = 1.2, .max_deceleration = 2.5};
  scenario.demand = {.volume = 5000, .mix = {{"bus", 0.15}}};
  const FlowCase test(scenario, 120);
  for (const SignalControl control : {two_way_stop, roundabout}) {
    SimulatedFlowRequest request = test.request(control);
    request.record_for = 120;
    const SimulatedFlow flow = run(test, request);
    EXPECT_GT(test.expect_all_accounted_for(flow), 0);
    std::map<int, std::vector<std::array<Point, 4>>> bodies;  // by step
    for (const TraceVehicle& vehicle : flow.trace.value_or(Trace{}).vehicles) {
      for (int sample = 0; sample < std::ssize(vehicle.samples); ++sample) {
        const auto body = rectangle(vehicle.samples[sample].pose, vehicle.length, vehicle.width);
        for (const auto& other : bodies[vehicle.first_step + sample]) ASSERT_GT(signed_distance(body, other), 0);
        bodies[vehicle.first_step + sample].push_back(body);
      }
    }
    EXPECT_GT(bodies.size(), 500U);
  }
}

TEST_F(PriorityFlow, BodiesThatCrossInTheRingAreCounted) {
  // One keeps to the outer lane, and the other crosses it to reach the inner. They share no edge, so SUMO sees nothing.
  // With one's path moved away, the rules do not either.
  Scenario scenario = with_volumes({{{"W", "E"}, 900}, {{"S", "N"}, 900}});
  scenario.intersection.lanes = 2;
  const FlowCase test(scenario, 120);
  sumo::Job job = signals::RoundaboutFlow(scenario, signals::roundabout_for(scenario), {.time_gap = 1.2})
                      .job(test.request(roundabout));
  for (std::size_t outer = 0; outer < job.stream.choices.size(); outer += 2) {
    auto& choices = job.stream.choices;
    const bool keeps_outside = job.geometry.links[choices[outer].front().trip.link].leg == west;
    choices[keeps_outside ? outer + 1 : outer] = choices[keeps_outside ? outer : outer + 1];
  }
  signals::Runner runner(1);
  EXPECT_EQ(runner.run(std::vector{job}).front().collisions, 0);
  for (signals::LinkGeometry& link : job.geometry.links) {
    for (Point& point : link.path) point.x += link.leg == west ? 500 : 0;
  }
  EXPECT_GT(runner.run(std::vector{job}).front().collisions, 0);
}

TEST_F(PriorityFlow, ShortLegsAreTimedBetweenTheirOwnGates) {
  const auto lone_time = [](double arm_length) {
    Scenario scenario{.intersection = {.arm_length = arm_length}};
    scenario.drivers.human = {.time_gap = 1.2, .imperfection = 0, .spread = 0};
    scenario.demand.speed = 7;  // slower than any curve, so that time goes by distance alone
    FlowCase test(scenario, 60);
    test.arrivals = {{30, movement_named(test.road, "NBT")}};
    return run(test, test.request(roundabout)).passages.at(0).left.value_or(0) - 30;
  };
  EXPECT_NEAR(lone_time(50) - lone_time(8), 2 * 42 / 7.0, 0.1);
  EXPECT_NEAR(lone_time(50), 118 / 7.0, 0.5);  // 110 m straight across, and about 8 m more round the island
}

TEST_F(PriorityFlow, TheControlsSayWhatTheyBuilt) {
  const Scenario scenario{.intersection = {.lane_width = 3.5, .lanes = 3},
                          .demand = {.movements = {{{"E", "W"}, 600}, {{"S", "N"}, 100}}}};
  const ControlContext<FlowOptions> context{{}, std::make_shared<SharedSimulator>(1)};
  FlowControlResult result;
  std::vector<std::string> notes;
  priority::controls().at(0).make_flow(scenario, context)->add_findings(result, notes);
  EXPECT_EQ(result.design, "The major road is legs E and W. Stop signs are on S, N.");

  const auto ring = priority::controls().at(1).make_flow(scenario, context);
  ring->add_findings(result, notes);
  EXPECT_TRUE(ring->traits().stop_sign);
  EXPECT_NE(ring->own_scenario(), nullptr);
  EXPECT_EQ(result.roundabout.value_or(RoundaboutShape{}).lanes, 2);
  EXPECT_THAT(result.design, HasSubstr("50 m across"));
  EXPECT_THAT(notes, ::testing::ElementsAre(HasSubstr("S from 3"), HasSubstr("20 m wider")));
}

}  // namespace
}  // namespace lanefree::testing::priority_flow
