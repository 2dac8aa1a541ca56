#include <gmock/gmock.h>

#include <cstdlib>

#include "outcome_checks.hpp"
#include "support/files.hpp"

namespace lanefree::testing {
namespace {

using SignalShapes = WithSumo;
using AllWayStop = WithSumo;

/// A bumper that jumps would show a lane or a path in the wrong place.
void expect_smooth_ways_to_goals(const Trace& trace, const Scenario& scenario) {
  for (std::size_t index = 0; index < trace.vehicles.size(); ++index) {
    const TraceVehicle& vehicle = trace.vehicles[index];
    const auto bumper = [&](const Pose& pose) { return position(pose) + vehicle.length / 2 * direction(pose.heading); };
    for (std::size_t k = 1; k < vehicle.samples.size(); ++k) {
      const TraceSample& last = vehicle.samples[k - 1];
      const TraceSample& now = vehicle.samples[k];
      ASSERT_NEAR(norm(bumper(now.pose) - bumper(last.pose)), (now.speed + last.speed) / 2 * trace.step, 0.3);
    }
    const Pose goal = scenario.vehicles[index].goal;
    EXPECT_NEAR(cross(direction(goal.heading), position(vehicle.samples.back().pose) - position(goal)), 0, 0.01);
  }
}

TEST_F(SignalShapes, OtherShapesClearWithinTheLimits) {
  Intersection odd = star({10, 80, 185, 275}, 2);
  odd.legs[0].name = "Église_1";
  odd.legs[0].median = 2;
  odd.legs[1].lanes_in = 0;
  odd.legs[2].offset = 1.5;
  odd.legs[3].name = "C_in";
  odd.banned = {{"C", "B"}};
  odd.left_hand = true;
  SignalSimulator simulator(2);
  for (const Intersection& shape : {star({0, 180, 270}), star({0, 70, 140, 200, 285}), odd}) {
    SCOPED_TRACE(shape.legs.size());
    const Scenario scenario = busy_scenario(3, shape);
    for (const SignalControl control : {webster_automated, {SignalPolicy::all_way_stop, RoadUserKind::automated}}) {
      const SignalOutcome outcome = simulator.run(scenario, {control, 1, true});
      expect_all_cross(outcome, scenario);
      expect_apart_and_within_limits(outcome, scenario);
      expect_smooth_ways_to_goals(outcome.trace.value_or(Trace{}), scenario);
    }
  }
}

TEST_F(SignalShapes, AMirroredCrossingTakesTheSameTime) {
  const Scenario scenario = busy_scenario(3);
  Scenario mirrored = scenario;
  mirrored.intersection.left_hand = true;
  for (Vehicle& vehicle : mirrored.vehicles) {
    for (Pose* pose : {&vehicle.start, &vehicle.goal}) *pose = {-pose->x, pose->y, std::numbers::pi - pose->heading};
  }
  SignalSimulator simulator(1);
  EXPECT_NEAR(times_of(simulator.run(mirrored, {pressure_automated})).front(),
              times_of(simulator.run(scenario, {pressure_automated})).front(), 0.01);
}

TEST_F(AllWayStop, EveryoneStopsAtAnAllWayStop) {
  const Scenario scenario = busy_scenario(1);
  const ScratchFolder scratch;
  const Trace trace =
      SignalSimulator(1).run(scenario, {all_way_stop, 1, true, scratch / "kept"}).trace.value_or(Trace{});
  ASSERT_EQ(trace.vehicles.size(), 4);
  EXPECT_THAT(trace.signal_heads, ::testing::IsEmpty());
  for (const TraceVehicle& vehicle : trace.vehicles) {
    const TraceSample slowest = std::ranges::min(vehicle.samples, {}, &TraceSample::speed);
    EXPECT_LE(slowest.speed, 0.1);
    EXPECT_NEAR(std::max(std::abs(slowest.pose.x), std::abs(slowest.pose.y)), 5 + 1 + 2.25, 0.3);
  }
  EXPECT_EQ(std::system(("sumo -c '" + (scratch / "kept" / "all-way-stop-04.sumocfg").string() + "'").c_str()), 0);
}

TEST_F(AllWayStop, ADeadHeatAtAnAllWayStopIsNoGridlock) {
  Scenario scenario;
  for (const Arm arm : {south, east, north, west}) add_vehicle(scenario, arm, Turn::through, 30);
  const SignalOutcome outcome =
      SignalSimulator(1).run(scenario, {{SignalPolicy::all_way_stop, RoadUserKind::automated}, 1, true});
  expect_all_cross(outcome, scenario);
  expect_apart_and_within_limits(outcome, scenario);
}

}  // namespace
}  // namespace lanefree::testing
