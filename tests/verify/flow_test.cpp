#include <gtest/gtest.h>

#include <functional>

#include "model/gates.hpp"
#include "verify/flow_judge.hpp"
#include "verify/plans.hpp"

namespace lanefree::testing {
namespace {

/// A flow on the plain cross, whose far ends are 110 m apart.
struct Flow {
  Scenario scenario;
  Plan plan{1, {}};

  /// Straight across, at a steady speed.
  Track& add(const std::string& id, const std::string& leg, double entry, double speed = 10, int lane = 0) {
    const Road road(scenario.intersection);
    const Pose pose = road.incoming(road.find_leg(leg).value_or(0), lane, 50);
    const double across = 100 + 2 * scenario.intersection.lanes * scenario.intersection.lane_width;
    const State state{0, 0, speed, pose.x, pose.y, pose.heading};
    return plan.vehicles.emplace_back(Track{id, {entry, entry + across / speed}, {{}}, {state}, "car"});
  }

  Verdict verdict() const { return verify(scenario, plan); }
  std::string faults() const { return fault_lines(verdict()); }
};

std::string lone_faults(const std::function<void(Track&)>& change, double speed = 10) {
  Flow flow;
  change(flow.add("A", "W", 5, speed));
  return flow.faults();
}

TEST(Flow, HoldsInAnyOrderAndIsScored) {
  Flow flow;
  flow.add("late", "W", 7200);
  flow.add("B", "E", 2);
  flow.add("A", "W", 0).way = {"W", "E"};
  const Verdict verdict = flow.verdict();
  EXPECT_EQ(flow.faults(), "");
  EXPECT_TRUE(verdict.ok && verdict.flow);
  EXPECT_EQ(verdict.score.crossing_time, 7211);
  EXPECT_NEAR(verdict.score.least_vehicle_gap.value_or(0), 3.2, 1e-6);
  EXPECT_NEAR(verdict.score.least_road_gap, 1.6, 1e-6);
}

TEST(Flow, ABatchsPlanMayNameTypes) {
  TrialCrossing crossing(2);
  crossing.add("A", {}, 10);
  crossing.plan.vehicles[0].type = "car";
  EXPECT_TRUE(crossing.verdict().ok);
  EXPECT_FALSE(crossing.verdict().flow);
}

TEST(Flow, CrossingVehiclesKeepTheMarginAndTheTimeGap) {
  // W's rear has cleared S's path 6.065 s after it enters, and S's front is at W's path 4.935 s after it does.
  for (const double time_gap : {0.0, 0.3}) {
    for (const double gap : {0.094, 0.096}) {
      Flow flow;
      flow.scenario.safety.time_gap = time_gap;
      flow.add("W", "W", 900'000.03);
      flow.add("S", "S", 900'000.03 + 1.13 + time_gap + gap * std::numbers::sqrt2 / 10);
      EXPECT_EQ(flow.verdict().ok, gap > 0.095);
      EXPECT_NEAR(flow.verdict().score.least_vehicle_gap.value_or(0), gap, 6e-4);
    }
  }
}

TEST(Flow, AVehicleCountsUntilATimeGapAfterItLeaves) {
  Flow flow;
  flow.add("A", "W", 0);
  flow.add("B", "E", 11.2);
  EXPECT_EQ(flow.verdict().score.least_vehicle_gap, std::nullopt);
  flow.scenario.safety.time_gap = 0.3;
  EXPECT_NEAR(flow.verdict().score.least_vehicle_gap.value_or(0), 3.2, 1e-6);
}

TEST(Flow, EndsAreAtTheFarEndsInALaneAndAlongIt) {
  EXPECT_EQ(lone_faults([](Track& track) { track.states[0].x += 0.09; }), "");
  EXPECT_EQ(lone_faults([](Track& track) { track.times[1] -= 0.011; }),
            "A: leaves by outgoing lane 0 of leg E at 15.989 s with its centre 0.110 m from the far end; it must be "
            "within 0.1 m");
  EXPECT_EQ(lone_faults([](Track& track) { track.times[1] = 10; }),
            "A: leaves at 10.000 s at [-5.00, -2.50], which is not at the far end of any outgoing lane");
  EXPECT_EQ(lone_faults([](Track& track) { track.states[0].y += 1.6; }), "");
  EXPECT_EQ(lone_faults([](Track& track) { track.states[0].y += 1.62; }),
            "A: enters by incoming lane 0 of leg W at 5.000 s with its body 0.020 m out of that lane\n"
            "A: leaves by outgoing lane 0 of leg E at 16.000 s with its body 0.020 m out of that lane");
  EXPECT_EQ(lone_faults([](Track& track) { track.states[0] = {0, 0, 10, -55, -3.5, 0.019}; }), "");
  EXPECT_TRUE(lone_faults([](Track& track) {
                track.states[0] = {0, 0, 10, -55, -3.5, 0.021};
              }).starts_with("A: enters by incoming lane 0 of leg W at 5.000 s heading 0.021 rad off"));
  EXPECT_NE(lone_faults([](Track& track) { track.states[0].y = -4.05; }).find("A and the kerb"), std::string::npos);
}

TEST(Flow, TheRoadsSpeedHoldsAtTheEndsAndBetween) {
  EXPECT_EQ(lone_faults([](Track&) {}, 14.03), "");
  EXPECT_TRUE(lone_faults([](Track&) {}, 14.05)
                  .starts_with("A: enters by incoming lane 0 of leg W at 5.000 s at 14.05 m/s, which is 0.15 m/s over "
                               "the road's 13.9 m/s\nA: leaves by"));
  EXPECT_EQ(lone_faults([](Track& track) {
              track.times = {0, 2, 4, 9.8};
              track.controls = {{3, 0}, {-3, 0}, {}};
            }),
            "A: speed is 16 m/s at 2.000 s, which is 2.1 m/s over the road's speed = 13.9");
}

TEST(Flow, TheMovementIsAllowedAndAsNamed) {
  EXPECT_EQ(lone_faults([](Track& track) {
              track.way = {"W", "N"};
            }),
            "A: goes from leg W to leg E, but its way is from W to N");
  Flow flow;
  flow.add("A", "W", 0);
  flow.scenario.intersection.banned = {{"W", "E"}};
  EXPECT_EQ(flow.faults(), "A: goes from leg W to leg E, which the junction does not allow");
  EXPECT_EQ(flow.verdict().faults.at(0).kind, Fault::Kind::gate);
}

TEST(Flow, EachLanesPassesKeepTheirHeadway) {
  const auto faults_at = [](double headway, int lane) {
    Flow flow;
    flow.scenario.intersection.lanes = 2;
    flow.add("A", "W", 0);
    flow.add("B", "W", headway, 10, lane);
    return flow.faults();
  };
  EXPECT_EQ(faults_at(1.046, 0), "");
  EXPECT_EQ(faults_at(0, 1), "");
  EXPECT_EQ(faults_at(1.044, 0),
            "B: enters by incoming lane 0 of leg W at 1.044 s, 1.044 s after A; the headway must be 1.050 s or more\n"
            "B: leaves by outgoing lane 0 of leg E at 13.044 s, 1.044 s after A; the headway must be 1.050 s or more");
}

TEST(Flow, ExitsAreJudgedInTheirOwnOrder) {
  Flow flow;  // in a lane so wide that B overtakes A
  flow.scenario.intersection.lane_width = 10;
  flow.add("A", "W", 0, 5).states[0].y -= 2;
  flow.add("B", "W", 11.5).states[0].y += 2;
  EXPECT_TRUE(flow.faults().starts_with("A: leaves by outgoing lane 0 of leg E at 24.000 s, 0.500 s after B;"));
  flow.plan.vehicles[1].times = {11, 23};
  EXPECT_EQ(flow.faults(), "");
}

TEST(Flow, MalformedTracksAreRefused) {
  EXPECT_EQ(lone_faults([](Track& track) { track.type = "bus"; }), "A: the scenario has no [types.bus]");
  EXPECT_EQ(lone_faults([](Track& track) { track.states = {}; }),
            "A: needs states[0], its state at entry, as six numbers");
  EXPECT_TRUE(lone_faults([](Track& track) { track.id.resize(201, 'a'); }).ends_with("at most 200 bytes"));
  EXPECT_TRUE(lone_faults([](Track& track) { track.times[1] = 606; }).ends_with("span at most 600 s"));
  for (const double number : {std::nan(""), HUGE_VAL, -HUGE_VAL, 1e300, -1e300}) {
    for (const auto part : {&State::yaw_rate, &State::sideslip, &State::speed, &State::x, &State::y, &State::heading}) {
      EXPECT_TRUE(lone_faults([&](Track& track) { track.states[0].*part = number; }).ends_with("cannot be driven"));
    }
    for (const int end : {0, 1}) {
      EXPECT_TRUE(lone_faults([&](Track& track) { track.times[end] = number; }).starts_with("A: its times"));
    }
  }
  Flow flow;
  flow.add("A", "W", 9);
  flow.add("A", "W", 0);
  EXPECT_EQ(flow.faults(), "A: is in the plan more than once");
  FlowJudge judge(flow.scenario);
  for (const Track& track : flow.plan.vehicles) judge.add(track);
  EXPECT_EQ(fault_lines(judge.verdict()), "A: enters at 0 s, but comes after one that enters at 9 s");
}

TEST(Flow, OnlyThoseInsideAreKept) {
  Flow flow;  // more vehicles than can be inside at once
  for (int i = 0; i < 2100; ++i) flow.add(std::to_string(i), i % 2 == 0 ? "W" : "E", 0.6 * i);
  EXPECT_EQ(flow.faults(), "");
}

TEST(Flow, AVehicleStaysShortOfTheRoadsEnd) {
  Flow flow;
  flow.scenario.intersection.kerb_radius = 1;
  flow.add("A", "W", 0).times[1] = 30;
  EXPECT_TRUE(flow.faults().ends_with("off the road, which ends at 156 m")) << flow.faults();
}

TEST(Flow, TooManyVehiclesInsideAreRefused) {
  Flow flow;  // tiny cars, nose to tail in twenty lanes
  flow.scenario.intersection = {.lane_width = 22, .lanes = 10};
  flow.scenario.demand.speed = 50;
  flow.scenario.types["car"] = {.length = 0.1, .width = 0.1, .max_speed = 50};
  flow.scenario.drivers.automated.time_gap = flow.scenario.drivers.automated.standstill_gap = 0.1;
  for (int i = 0; i <= 2000; ++i) {
    const int row = i / 20;
    flow.add(std::to_string(i), i % 20 < 10 ? "W" : "E", 0.105 * row, 50, i % 10);
  }
  flow.plan.vehicles[0].states[0].y += 10.85;  // a small least gap early on spares the search for it
  flow.plan.vehicles[1].states[0].y -= 10.85;
  const std::string faults = flow.faults();
  EXPECT_TRUE(faults.starts_with("2000: makes 2001 vehicles with")) << faults;
}

TEST(Flow, TooManyStepsInsideAreRefused) {
  Flow flow;  // standing cars with stiff tyres, which take over 7,000 steps a second
  flow.scenario.types["car"].yaw_inertia = 134;
  flow.add("A", "W", 0, 0).times[1] = 80;
  flow.add("B", "E", 1, 0).times[1] = 601;
  const Fault fault = flow.verdict().faults.back();
  EXPECT_TRUE(fault.message.starts_with("B: makes 2 vehicles with 5")) << fault.message;
  EXPECT_EQ(fault.kind, Fault::Kind::shape);
}

TEST(Flow, JudgingStopsAfterAThousandFaults) {
  Flow flow;
  for (int i = 0; i < 1200; ++i) flow.add(std::to_string(i), "W", 2 * i).times[1] = 2 * i + 1;
  const Verdict verdict = flow.verdict();
  EXPECT_EQ(verdict.faults.size(), 1000U);
  EXPECT_TRUE(verdict.notes.at(0).ends_with("left out of the verdict and score: 200"));
}

}  // namespace
}  // namespace lanefree::testing
