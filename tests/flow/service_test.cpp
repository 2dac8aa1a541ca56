#include "study/flow/service.hpp"

#include <gmock/gmock.h>

#include "flow/queues.hpp"
#include "study/flow/control_study.hpp"
#include "study/flow/manual.hpp"
#include "support/files.hpp"

namespace lanefree::testing {
namespace {

flow::ControlFindings studied(const flow::Site& site, flow::FlowControl& control, const FlowOptions& options) {
  return study_control("queue", control, site, options, ScratchFolder().path(), [](const std::string&, double) {});
}

flow::ControlFindings studied(const Scenario& scenario, const Discipline& discipline, const FlowOptions& options) {
  const flow::Site site(scenario);
  QueueControl control(site, discipline);
  return studied(site, control, options);
}

TEST(FreeFlowTime, IsTheRoadsLengthAtItsSpeedAndMoreForATurn) {
  const Scenario scenario;
  const Road road(scenario.intersection);
  const auto time_to = [&](const char* leg) {
    return flow::free_flow_time(scenario, road, road.find_movement({"S", leg}).value(), scenario.types.at("car"));
  };
  EXPECT_NEAR(time_to("N"), 110 / 13.9, 1e-9);
  EXPECT_GT(time_to("W"), time_to("N") + 1);
  EXPECT_LT(time_to("W"), time_to("N") + 5);
}

TEST(LaneGroups, KeepATurnLaneApartFromThoseThatAreShared) {
  Scenario scenario;
  scenario.intersection.lanes = 2;
  scenario.intersection.connections = {{{"S", "E"}, 0, 0}, {{"S", "N"}, 0, 0}, {{"S", "W"}, 1, 1}};
  scenario.demand.movements = {{{"S", "E"}, 10}, {{"S", "N"}, 20}, {{"S", "W"}, 40}};
  std::vector<double> volumes;
  for (const flow::LaneGroup& group : flow::Site(scenario).groups) volumes.push_back(group.volume);
  EXPECT_THAT(volumes, ::testing::UnorderedElementsAre(30, 40));
}

TEST(LaneGroups, LeaveASharedLaneToATurnAcrossWhereThroughTrafficHasAnother) {
  Scenario scenario;
  scenario.intersection.lanes = 2;
  scenario.intersection.connections = {{{"S", "E"}, 0, 0}, {{"S", "N"}, 0, 0}, {{"S", "N"}, 1, 1}, {{"S", "W"}, 1, 1}};
  scenario.demand.movements = {{{"S", "E"}, 10}, {{"S", "N"}, 200}, {{"S", "W"}, 40}};
  const flow::Site site(scenario);
  std::vector<double> volumes;
  for (const flow::LaneGroup& group : site.groups) volumes.push_back(group.volume);
  EXPECT_THAT(volumes, ::testing::UnorderedElementsAre(210, 40));
  EXPECT_EQ(site.lanes, 2);
}

TEST(FlowService, HasTheDelayOfQueueingTheory) {
  // Random arrivals at half of a steady 1,800 veh/h wait ρ / (2μ(1 − ρ)) = 1 s.
  const FlowControlResult result =
      studied(through_scenario({900, 900, 900, 900}), own_servers(1800), {.duration = 3600}).result;
  const Service overall = result.overall.value();
  EXPECT_NEAR(overall.mean_delay.value(), 1.0, 0.08);
  EXPECT_NEAR(overall.volume_to_capacity.value(), 0.5, 0.01);
  EXPECT_FALSE(overall.delay_is_lower_bound);
  EXPECT_EQ(overall.level_of_service, "A");
  EXPECT_NEAR(result.movements.at(0).service.capacity.value(), 1800, 5);
  EXPECT_EQ(result.tally.arrived, result.tally.left + result.tally.inside + result.tally.waiting);
  EXPECT_GT(result.tally.waiting, 0);
  EXPECT_TRUE(std::ranges::is_sorted(result.points, {}, &FlowPoint::offered));
  EXPECT_NEAR(result.points.back().served, 7200, 20);
}

TEST(FlowService, GivesEachLaneGroupItsOwnCapacity) {
  const FlowControlResult result = studied(through_scenario({600, 520, 300, 60}), own_servers(900), {}).result;
  EXPECT_THAT(result.critical_movements, ::testing::ElementsAre("NBT"));
  EXPECT_DOUBLE_EQ(result.movements.at(0).service.volume_to_capacity.value(),
                   result.overall.value().volume_to_capacity.value());
  for (const MovementService& movement : result.movements) {
    EXPECT_NEAR(movement.service.capacity.value(), 900, 20) << movement.name;
  }
}

TEST(FlowService, CountsDelaysAndQueuesFromThePassages) {
  const Scenario scenario = through_scenario({100, 0, 0, 0});
  const flow::Site site(scenario);
  const int movement = site.groups[0].movements[0];
  const double free = site.due({0.0, movement});
  flow::Run run{.spec = {.window = {100, 100}, .run_on = 50}};
  // Due at these times, and this late. The first is of the warm-up, and the second is early.
  for (const auto& [due, late] : {std::pair(90.0, 40.0), {110.0, -1.0}, {120.0, 8.0}, {121.0, 10.0}}) {
    run.arrivals.push_back({due - free, movement});
    run.outcome.passages.push_back({due - free, due + late});
  }
  Service service = measure_service(site, {run}, {movement});
  EXPECT_NEAR(service.mean_delay.value(), 6.0, 1e-9);
  EXPECT_NEAR(service.delay_95.value(), 10.0, 1e-9);
  EXPECT_EQ(service.queue_95, 3);
  EXPECT_EQ(service.served, 4 * 36);

  run.outcome.passages.back() = {};
  service = measure_service(site, {run}, {movement});
  EXPECT_NEAR(service.delay_95.value(), 250 - 121, 1e-9);
  EXPECT_TRUE(service.delay_is_lower_bound);
}

TEST(FlowService, RunsOnUntilAnOverloadsVehiclesHaveLeft) {
  Scenario scenario = through_scenario({1500, 0, 0, 0});
  scenario.demand.random_arrivals = false;
  // The vehicle that comes at t waits t/2, and those from 120 s to 1,020 s are measured.
  const Service whole = studied(scenario, own_servers(1000), {}).result.overall.value();
  EXPECT_NEAR(whole.mean_delay.value(), 570.0 / 2, 8.0);
  EXPECT_FALSE(whole.delay_is_lower_bound);
  const Service cut = studied(scenario, own_servers(1000), {.find_capacity = false}).result.overall.value();
  EXPECT_TRUE(cut.delay_is_lower_bound);
  EXPECT_LT(cut.mean_delay, whole.mean_delay);
}

TEST(FlowService, GradesALaneGroupByDelayUnlessOverCapacity) {
  const auto level = [](double delay, std::optional<double> capacity, bool stop_sign) {
    Service service{.volume = 100, .mean_delay = delay};
    flow::rate_in_lane_group(service, capacity, stop_sign);
    return service.level_of_service;
  };
  EXPECT_EQ(level(10.0, 200, false), "A");
  EXPECT_EQ(level(54.0, std::nullopt, false), "D");
  EXPECT_EQ(level(54.0, std::nullopt, true), "F");
  EXPECT_EQ(level(80.1, 200, false), "F");
  EXPECT_EQ(level(5.0, 99, false), "F");
}

TEST(FlowService, GradesAnApproachAndTheJunctionByDelayAlone) {
  Scenario scenario = through_scenario({1030, 0, 500, 0});
  scenario.demand.random_arrivals = false;
  const FlowControlResult result = studied(scenario, own_servers(1000), {}).result;
  EXPECT_EQ(result.movements.at(0).service.level_of_service, "F");
  // The vehicle from the south that comes at t waits 0.03 t, which is 17 s over the measured time.
  const ApproachService& south = result.approaches.at(0);
  EXPECT_EQ(south.name + " from " + south.leg, "NB from S");
  EXPECT_NEAR(south.service.volume_to_capacity.value(), 1.03, 0.01);
  EXPECT_EQ(south.service.level_of_service, "B");
  EXPECT_NEAR(result.approaches.at(1).service.volume_to_capacity.value(), 0.5, 0.01);
  EXPECT_GT(result.overall.value().volume_to_capacity.value(), 1.0);
  EXPECT_EQ(result.overall.value().level_of_service, "B");
}

TEST(FlowService, PoolsTheMovementsOfAnApproach) {
  const FlowControlResult result = studied(Scenario(), own_servers(900), {.find_capacity = false}).result;
  ASSERT_EQ(result.approaches.size(), 4U);
  for (const ApproachService& approach : result.approaches) {
    double served = 0.0;
    double delay = 0.0;
    for (const MovementService& movement : result.movements) {
      if (movement.way.from != approach.leg) continue;
      served += movement.service.served;
      delay += movement.service.served * movement.service.mean_delay.value();
    }
    EXPECT_DOUBLE_EQ(approach.service.volume, 400);
    EXPECT_DOUBLE_EQ(approach.service.served, served);
    EXPECT_NEAR(approach.service.mean_delay.value(), delay / served, 0.05);
  }
}

TEST(CapacityManual, StandsBesideAFixedSignalsFigures) {
  const Scenario scenario = through_scenario({540, 0, 0, 0});
  const flow::Site site(scenario);
  QueueControl control(site, fixed_signal(60, 30));
  const MovementTiming timing{60, 30, 1, 1800, true};
  control.timings.assign(site.rates.size(), timing);
  const FlowControlResult result = studied(site, control, {.replications = 20}).result;
  const MovementService& row = result.movements.at(0);
  EXPECT_EQ(result.saturation_flow, 1800);
  EXPECT_EQ(row.manual_capacity, 900);
  EXPECT_NEAR(row.service.capacity.value(), 900, 5);
  EXPECT_NEAR(row.manual_delay.value(), 10.714 + 2.951, 0.005);
  EXPECT_NEAR(row.service.mean_delay.value(), row.manual_delay.value(), 2.0);
  EXPECT_FALSE(flow::manual_delay({60, 30, 1, 1800, false}, 540, 900));
}

TEST(FlowAccount, DropsARunWhoseVehiclesDoNotAddUp) {
  const Scenario scenario = through_scenario({900, 0, 0, 0});
  const FlowOptions options{.replications = 1, .find_capacity = false};
  for (const bool loses_one : {true, false}) {
    const auto faulty = [&](const flow::Site& site, const flow::Job& job) {
      std::vector<double> waits = own_servers(1800)(site, job);
      waits.front() = loses_one ? 0.0 : -1.0;  // in before it came
      if (loses_one) waits.pop_back();
      return waits;
    };
    const flow::ControlFindings findings = studied(scenario, faulty, options);
    EXPECT_FALSE(findings.result.overall);
    EXPECT_EQ(findings.result.tally.rejected, 1);
    EXPECT_THAT(findings.notes.at(0), ::testing::HasSubstr("vehicles arrived, but"));
  }
}

}  // namespace
}  // namespace lanefree::testing
