// People in SUMO: against the Highway Capacity Manual, and safe under every control.

#include <gmock/gmock.h>

#include <cmath>

#include "base/files.hpp"
#include "flow_case.hpp"
#include "io/csv.hpp"
#include "signal/logic/body_watch.hpp"
#include "signal/logic/walk_timing.hpp"
#include "support/files.hpp"

namespace lanefree::testing::people_test {

using People = WithSumo;

struct WalkCase : FlowCase {
  WalkCase(Scenario given, double seconds)
      : FlowCase(std::move(given), seconds), people(make_pedestrians(scenario, road, seconds, 1)) {}

  SimulatedFlowRequest with_people(SignalControl control) const {
    SimulatedFlowRequest made = request(control);
    made.flow.people = people;
    return made;
  }

  void expect_all_safely_over(const SimulatedFlow& flow) const {
    expect_all_accounted_for(flow);
    const flow::DrivenOutcome driven = flow.driven.value_or(flow::DrivenOutcome());
    EXPECT_EQ(flow.collisions + driven.contacts, 0);
    EXPECT_EQ(driven.pedestrians, people.size());
    EXPECT_GT(driven.least_pedestrian_gap, 0.25);
    for (std::size_t index = 0; index < people.size(); ++index) {
      EXPECT_GE(flow.walks.at(index).entered, people[index].time);
      EXPECT_GT(flow.walks.at(index).left, flow.walks.at(index).entered);
    }
  }

  std::vector<Pedestrian> people;
};

/// One lane each way, and a cycle of 70 s in which northbound traffic has 30 s of green.
Scenario timed_cross(double right_turns) {
  Scenario scenario = with_volumes({{{"S", "E"}, right_turns}});
  scenario.intersection = {.lane_width = 3.6, .kerb_radius = 8};
  scenario.intersection.phases = {{.green = {{"S", "N"}, {"N", "S"}, {"S", "E"}}, .green_time = 30},
                                  {.green = {{"E", "W"}, {"W", "E"}}, .green_time = 32}};
  return scenario;
}

TEST_F(People, WaitForAFixedTimeWalkAsLongAsTheManualSays) {
  Scenario scenario = timed_cross(10);
  scenario.demand.pedestrians = 200;
  const WalkCase test(scenario, 3500);
  const SimulatedFlow flow = SignalSimulator(1).run_flows(scenario, {test.with_people({SignalPolicy::fixed_time})})[0];
  double waited = 0.0;
  for (std::size_t index = 0; index < test.people.size(); ++index) {
    waited += flow.walks.at(index).entered.value_or(1e9) - test.people[index].time - test.people[index].start_up;
  }
  EXPECT_NEAR(waited / static_cast<double>(test.people.size()), std::pow(70 - 7, 2) / (2 * 70), 2.0);
}

TEST_F(People, TakeTheManualsShareOfARightTurnsSaturationFlow) {
  SignalSimulator simulator(1);
  const auto served = [&](double people) {
    Scenario scenario = timed_cross(1000);
    scenario.demand.pedestrians_by_leg = {{"E", people}};
    const WalkCase test(scenario, 1190);
    return test.served(simulator.run_flows(scenario, {test.with_people({SignalPolicy::fixed_time})})[0], 70, 1190);
  };
  const double alone = served(0);
  const double service = 7 + 7.2 / 1.07;
  for (const double people : {200.0, 1000.0}) {
    EXPECT_NEAR(served(people) / alone, 1 - signals::pedestrian_occupancy(people * 70 / service) * service / 30, 0.06);
  }
}

TEST_F(People, AreNeverTouchedUnderAnyControlHoweverSlow) {
  Scenario scenario{.demand = {.volume = 1500, .pedestrians = 400}, .crossings = {.slow_share = 0.3}};
  SignalSimulator simulator(1);
  for (const bool left_hand : {false, true}) {
    scenario.intersection.left_hand = left_hand;
    const WalkCase test(scenario, 150);
    for (const SignalControl control : {webster_humans,
                                        pressure_automated,
                                        all_way_stop,
                                        SignalControl{SignalPolicy::two_way_stop},
                                        {SignalPolicy::roundabout}}) {
      SCOPED_TRACE(static_cast<int>(control.policy));
      test.expect_all_safely_over(simulator.run_flows(scenario, {test.with_people(control)})[0]);
    }
  }
}

TEST_F(People, GoBeforeTheTrafficWhereThereIsNoSignal) {
  const Scenario scenario{.demand = {.volume = 1000, .pedestrians = 200}};
  const WalkCase test(scenario, 200);
  SignalSimulator simulator(1);
  for (const SignalPolicy policy : {SignalPolicy::all_way_stop, SignalPolicy::two_way_stop, SignalPolicy::roundabout}) {
    const SimulatedFlow flow = simulator.run_flows(scenario, {test.with_people({policy})})[0];
    double waited = 0.0;
    for (std::size_t index = 0; index < test.people.size(); ++index) {
      waited += flow.walks.at(index).entered.value_or(1e9) - test.people[index].time;
    }
    EXPECT_LT(waited / static_cast<double>(test.people.size()), 3.0);
  }
}

TEST_F(People, AreTracedFromTheKerbAndListedOnTheRoad) {
  Scenario scenario = timed_cross(300);
  scenario.demand.pedestrians_by_leg = {{"S", 300}};
  const WalkCase test(scenario, 100);
  const ScratchFolder folder;
  SimulatedFlowRequest request = test.with_people({SignalPolicy::fixed_time});
  request.record_for = 200;
  request.driven = folder.path() / "driven.csv";
  const SimulatedFlow flow = SignalSimulator(1).run_flows(scenario, {request})[0];
  const std::string id = pedestrian_id(test.road, test.people.at(0), 0);
  const Crosswalk crosswalk = crosswalks(scenario, test.road).at(0);

  const Trace trace = flow.trace.value_or(Trace());
  const auto person = std::ranges::find(trace.vehicles, id, &TraceVehicle::id);
  ASSERT_NE(person, trace.vehicles.end());
  EXPECT_NEAR(person->first_step * trace.step, test.people[0].time, trace.step);
  EXPECT_NEAR(std::abs(person->samples.back().pose.x - person->samples.front().pose.x), crosswalk.length + 0.5, 0.5);
  EXPECT_EQ(trace.walk_signals.at(0).changes.at(1).light, Light::green);
  EXPECT_NEAR(trace.walk_signals.at(0).changes.at(1).time, 34, 1e-6);
  EXPECT_NEAR(trace.signal_heads.at(0).stop_line.y, -test.road.legs()[south].setback - crosswalk.stop_line(), 1e-6);

  std::vector<double> times;
  bool is_own = false;
  read_csv(read_file(request.driven), ',', [&](std::size_t, std::size_t column, std::string_view cell) {
    if (column == 0) is_own = cell == id;
    if (column == 1 && is_own) times.push_back(std::stod(std::string(cell)));
  });
  ASSERT_FALSE(times.empty());
  EXPECT_NEAR(times.front(), flow.walks[0].entered.value_or(0), 0.21);
  EXPECT_NEAR(times.back(), flow.walks[0].left.value_or(0), 0.21);
  EXPECT_NEAR(times.back() - times.front(), 0.05 * static_cast<double>(times.size() - 1), 1e-6);
}

TEST(BodyWatch, FindsAContactBetweenStepsAndTheTimeToOneAhead) {
  const signals::MovedBody car{0, RoadUserKind::automated, {4, 2}, {0, 0, 0}, {10, 0, 0}};
  const auto findings_with_someone_at = [&](Pose place) {
    signals::BodyWatch watch;
    watch.judge({car, {1, RoadUserKind::pedestrian, {0.5, 0.5}, place, place}}, 1.0);
    return watch.findings();
  };
  EXPECT_EQ(findings_with_someone_at({5, 1.2, 0}).contacts, 1);
  EXPECT_EQ(findings_with_someone_at({5, 2, 0}).contacts, 0);
  EXPECT_NEAR(findings_with_someone_at({5, 2, 0}).least_pedestrian_gap.value_or(0), 0.75, 1e-9);
  EXPECT_NEAR(findings_with_someone_at({32.25, 0, 0}).least_time_to_collision.value_or(0), 2, 1e-9);
  EXPECT_EQ(findings_with_someone_at({32.25, 2, 0}).least_time_to_collision, std::nullopt);
}

}  // namespace lanefree::testing::people_test
