#include <gmock/gmock.h>

#include <cstdlib>
#include <numbers>
#include <pugixml.hpp>
#include <set>

#include "lanefree/error.hpp"
#include "model/dynamics.hpp"
#include "outcome_checks.hpp"
#include "signal/runner.hpp"
#include "support/files.hpp"

namespace lanefree::testing {
namespace {

using Signals = WithSumo;

std::vector<signals::Draw> automated_draws(signals::Runner& runner, const Scenario& scenario) {
  const signals::Junction junction = phased_junction(scenario);
  return runner.draw(
      scenario, junction,
      {signals::line_up(scenario, junction, scenario.drivers.automated), std::vector(scenario.vehicles.size(), 1.0)});
}

TEST_F(Signals, ALoneAutomatedDashTakesItsClosedFormTimeFromEveryArm) {
  SignalSimulator simulator(1);
  for (const Arm arm : {south, east, north, west}) {
    Scenario scenario;
    const Vehicle vehicle = add_vehicle(scenario, arm, Turn::through, 22.5);
    const SignalOutcome outcome = simulator.run(scenario, {.control = pressure_automated, .record_trace = true});
    EXPECT_NEAR(times_of(outcome).front(), dash_time({}, 10, 57.5), 1e-3);
    EXPECT_EQ(outcome.moved_starts, 0);
    const Pose start = outcome.trace.value_or(Trace{}).vehicles.at(0).samples.at(0).pose;
    EXPECT_NEAR(norm(position(start) - position(vehicle.start)), 0, 1e-3);
    EXPECT_NEAR(wrap_angle(start.heading - vehicle.start.heading), 0, 1e-6);
  }
}

TEST_F(Signals, EachTypeCornersAtItsOwnSpeed) {
  Scenario scenario;
  scenario.types["bus, \"long\""] = {.length = 10, .width = 2.5, .max_yaw_rate = 0.4};
  add_vehicle(scenario, south, Turn::right, 40);
  add_vehicle(scenario, north, Turn::right, 40).type = "bus, \"long\"";
  const Trace trace = SignalSimulator(1).run(scenario, {pressure_automated, 1, true}).trace.value_or(Trace{});
  ASSERT_EQ(trace.vehicles.size(), 2);
  const signals::Junction junction = signals::junction_for(scenario);
  for (const TraceVehicle& vehicle : trace.vehicles) {
    const int link = junction.links_of(movement_named(junction.road, "NBR")).front();
    EXPECT_NEAR(std::ranges::min(vehicle.samples, {}, &TraceSample::speed).speed,
                junction.speeds.at(vehicle.type)[link], 0.01);
    EXPECT_NEAR(vehicle.samples.back().pose.heading - vehicle.samples[0].pose.heading, -std::numbers::pi / 2, 1e-6);
  }
}

TEST_F(Signals, EveryControlClearsABusyJunctionWithinTheLimits) {
  SignalSimulator simulator(2);
  const Scenario scenario = busy_scenario(4);
  for (const SignalControl control :
       {webster_humans, pressure_humans, webster_automated, pressure_automated, all_way_stop}) {
    const SignalOutcome outcome = simulator.run(scenario, {control, 1, true});
    expect_all_cross(outcome, scenario);
    expect_apart_and_within_limits(outcome, scenario);
  }
}

TEST_F(Signals, SeveralLanesAndSplitPhasesWork) {
  SignalSimulator simulator(2);
  Scenario scenario = busy_scenario(2, {.lane_width = 3.5, .lanes = 3});
  for (const bool split : {false, true}) {
    scenario.signals.split_phases = split;
    const SignalOutcome outcome = simulator.run(scenario, {pressure_humans, 1, true});
    expect_all_cross(outcome, scenario);
    expect_apart_and_within_limits(outcome, scenario);
    const std::vector<SignalHead> heads = outcome.trace.value_or(Trace{}).signal_heads;
    EXPECT_EQ(heads.size(), 12);
    EXPECT_EQ(std::ranges::count(heads, Light::green, [](const SignalHead& head) { return head.changes.at(0).light; }),
              split ? 3 : 6);
  }
}

TEST_F(Signals, OpposingLeftTurnsPassEachOther) {
  Scenario scenario;
  for (int row = 0; row < 4; ++row) add_vehicle(scenario, south, Turn::left, 25 + 7 * row);
  SignalSimulator simulator(1);
  const double unopposed = times_of(simulator.run(scenario, {pressure_automated})).front();
  for (int row = 0; row < 4; ++row) add_vehicle(scenario, north, Turn::left, 25 + 7 * row);
  const SignalOutcome outcome = simulator.run(scenario, {pressure_automated, 1, true});
  expect_apart_and_within_limits(outcome, scenario);
  EXPECT_NEAR(times_of(outcome).front(), unopposed, 0.01);
}

TEST_F(Signals, VehiclesThatDoNotFitTheArmWaitBeyondItAndCount) {
  Scenario scenario;
  for (int index = 0; index < 12; ++index) add_vehicle(scenario, south, Turn::through, 30 + index / 2.0);
  const SignalOutcome outcome = SignalSimulator(1).run(scenario, {pressure_automated, 1, true});
  expect_all_cross(outcome, scenario);
  EXPECT_EQ(outcome.moved_starts, 11);
  const Trace trace = outcome.trace.value_or(Trace{});
  EXPECT_GT(trace.vehicles.at(11).first_step, 0);
  EXPECT_GT(trace.crossing_time, dash_time({}, 10, 65 + 11 * 5.5));
}

TEST_F(Signals, ReplicationsDifferByTheSeedAndNotByTheWorkers) {
  Scenario scenario = busy_scenario(2);
  scenario.signals.replications = 5;
  SignalSimulator one(1);
  const SignalOutcome outcome = one.run(scenario, {pressure_humans, 7, true});
  const std::vector<double> times = times_of(outcome);
  const std::set<double> distinct(times.begin(), times.end());
  ASSERT_EQ(distinct.size(), 5);
  EXPECT_EQ(outcome.trace.value_or(Trace{}).crossing_time, *std::next(distinct.begin(), 2));
  EXPECT_EQ(times_of(SignalSimulator(3).run(scenario, {pressure_humans, 7})), times);
  EXPECT_NE(times_of(one.run(scenario, {pressure_humans, 8})), times);

  scenario.signals.random_start = true;
  const std::vector<double> automated = times_of(one.run(scenario, {pressure_automated}));
  EXPECT_GT(std::ranges::max(automated), std::ranges::min(automated));
}

TEST_F(Signals, SaturationFlowIsRealistic) {
  SignalSimulator simulator(2);
  Scenario scenario;
  EXPECT_NEAR(simulator.saturation_flow(scenario, RoadUserKind::human, 1), 1900, 100);
  // At a steady 5 m/s, a vehicle takes its time gap and the time to cover its length and standstill gap.
  // That is a bound: gaps open a little as the queue moves off, and at top speed no one can close them.
  scenario.types["car"].max_speed = 5;
  const double bound = 3600 / (0.5 + 5.5 / 5);
  EXPECT_THAT(simulator.saturation_flow(scenario, RoadUserKind::automated, 1) / bound,
              ::testing::AllOf(::testing::Gt(0.98), ::testing::Le(1.0)));
}

TEST_F(Signals, DriversAreCalibratedToASaturationFlow) {
  SignalSimulator simulator(2);
  Scenario scenario;
  scenario.types["bus"] = {.length = 12};  // first by name, but the figure is for cars
  scenario.drivers.human.saturation_flow = 1600;
  EXPECT_NEAR(simulator.saturation_flow(scenario, RoadUserKind::human, 1), 1600, 16);
  EXPECT_NEAR(simulator.saturation_flow(scenario, RoadUserKind::human, 2), 1600, 80);

  scenario.drivers.automated.saturation_flow = 2400;
  for (int index = 0; index < 14; ++index) add_vehicle(scenario, south, Turn::through, 10 + 5.5 * index).speed = 0;
  const SignalOutcome slow = simulator.run(scenario, {pressure_automated});
  EXPECT_THAT(slow.notes, ::testing::ElementsAre(::testing::HasSubstr("saturation flow of 2400")));
  scenario.drivers.automated.saturation_flow = 3600;
  EXPECT_NEAR(times_of(slow).front() - times_of(simulator.run(scenario, {pressure_automated})).front(), 13 * 0.5, 1);

  for (const double impossible : {9000.0, 100.0}) {
    scenario.drivers.automated.saturation_flow = impossible;
    EXPECT_THAT([&] { simulator.run(scenario, {pressure_automated}); },
                ::testing::ThrowsMessage<InputError>(::testing::HasSubstr("drivers.automated.saturation_flow")));
  }
}

TEST_F(Signals, ALongRedIsNotGridlockButABlockedJunctionIs) {
  Scenario scenario;
  scenario.signals.min_green = 100;
  add_vehicle(scenario, south, Turn::through, 30);
  add_vehicle(scenario, east, Turn::through, 30);
  signals::Runner runner(1);
  auto draws = automated_draws(runner, scenario);
  EXPECT_GT(sumo::crossing_time(runner.run(draws).front()).value_or(0), 104);

  std::string& routes = draws.front().job.routes;
  routes.insert(routes.rfind("</vehicle>"), R"(<stop lane="W_out_0" endPos="2" duration="9999"/>)");
  const sumo::JobResult result = runner.run(draws).front();
  EXPECT_FALSE(sumo::crossing_time(result));
  EXPECT_TRUE(result.trips[0].finish_time);
  EXPECT_TRUE(result.trips[1].entry_time);
}

TEST_F(Signals, ARunEndsEvenIfNoPhaseServesAVehicle) {
  Scenario scenario;
  add_vehicle(scenario, south, Turn::through, 40);
  signals::Runner runner(1);
  auto draws = automated_draws(runner, scenario);
  std::ranges::fill(draws.front().job.program.layout.phases[0].aspects, signals::Aspect::red);
  EXPECT_FALSE(sumo::crossing_time(runner.run(draws).front()));
}

TEST_F(Signals, CollisionsAreCountedByPair) {
  Scenario scenario;
  add_vehicle(scenario, south, Turn::through, 12);
  add_vehicle(scenario, east, Turn::through, 17);
  signals::Runner runner(1);
  auto draws = automated_draws(runner, scenario);
  EXPECT_EQ(runner.run(draws).front().collisions, 0);
  std::string& routes = draws.front().job.routes;
  routes.insert(routes.rfind("lcStrategic"),
                R"(jmDriveAfterRedTime="99" jmIgnoreFoeProb="1" jmIgnoreFoeSpeed="99" jmIgnoreJunctionFoeProb="1" )");
  EXPECT_EQ(runner.run(draws).front().collisions, 1);
}

TEST_F(Signals, KeptFilesRepeatTheCrossingInSumoItself) {
  const ScratchFolder scratch;
  const std::filesystem::path folder = scratch / "café, \"new\" run";
  Scenario scenario = busy_scenario(3);
  scenario.vehicles[0].id = "<a & 'b'; é>";
  const Trace trace = SignalSimulator(2).run(scenario, {pressure_humans, 1, true, folder}).trace.value_or(Trace{});
  EXPECT_EQ(trace.vehicles.at(0).id, scenario.vehicles[0].id);
  const std::string command =
      "cd '" + folder.string() + "' && sumo -c max-pressure-12.sumocfg --fcd-output fcd.xml --precision 6";
  ASSERT_EQ(std::system(command.c_str()), 0);

  pugi::xml_document fcd;
  ASSERT_TRUE(fcd.load_file((folder / "fcd.xml").c_str()));
  std::size_t compared = 0;
  for (const pugi::xml_node step : fcd.document_element().children("timestep")) {
    const double sample = step.attribute("time").as_double() / trace.step;
    if (std::abs(sample - std::round(sample)) > 1e-6) continue;
    for (const pugi::xml_node seen : step.children("vehicle")) {
      const TraceVehicle& vehicle = trace.vehicles.at(seen.attribute("id").as_int() - 1);
      const Pose pose = vehicle.samples.at(std::lround(sample)).pose;
      const Point bumper{seen.attribute("x").as_double(), seen.attribute("y").as_double()};
      ASSERT_LT(norm(position(pose) + vehicle.length / 2 * direction(pose.heading) - bumper), 1e-4);
      ++compared;
    }
  }
  for (const TraceVehicle& vehicle : trace.vehicles) compared -= vehicle.samples.size();
  EXPECT_EQ(compared, 0);
}

}  // namespace
}  // namespace lanefree::testing
