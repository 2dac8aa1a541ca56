#include <gtest/gtest.h>

#include <algorithm>

#include "control/lane_free/coordinator.hpp"
#include "control/lane_free/external_cost.hpp"
#include "control/lane_free/libraries.hpp"
#include "sim/known_queue.hpp"
#include "support/classes.hpp"

namespace lanefree::lane_free::lookahead_test {
namespace {

int movement(const Way& way) { return Road(Intersection{}).find_movement(way).value_or(-1); }

TrajectoryLibrary library_of(const Way& way) { return lay_libraries({}, {{movement(way)}}, 1).begin()->second; }

TEST(ExternalCost, IsPaidForCrossingTheTrafficAndMoreForCrossingItLate) {
  const Scenario scenario;
  const ControlZone zone(scenario);
  TrajectoryLibrary stream = library_of({"S", "N"});
  ExternalCost external;
  for (int k = 0; k < 60; ++k) {
    EXPECT_FLOAT_EQ(external.flow(), k < 48 ? 0.0F : 0.5F);
    external.observe(*stream.entries(0).front().path, 2.0 * k);
  }
  const auto cost = [&](const Way& way, int delay) {
    TrajectoryLibrary library = library_of(way);
    return external.per_flow(zone.problem(), library.agent(delay), *library.entries(delay).front().path);
  };
  EXPECT_EQ(cost({"N", "S"}, 10), 0.0F);
  EXPECT_GT(cost({"W", "E"}, 10), cost({"W", "E"}, 0) + 0.1F);
}

TEST(ControlZone, HasAStepThatDividesTheHeadwayAtTheBusiestExit) {
  Scenario scenario;
  scenario.intersection.legs = {
      {.name = "A", .direction = 0}, {.name = "B", .direction = 2, .speed_limit = 12}, {.name = "C", .direction = 4}};
  for (const auto& [busiest, speed] : {std::pair("B", 12.0), {"C", 13.9}}) {
    scenario.demand.movements = {{{"A", "B"}, 100}, {{"A", "C"}, 100}};
    for (MovementVolume& one : scenario.demand.movements) one.volume *= one.way.to == busiest ? 2 : 1;
    const GatePass pass = {0.0, speed, 4.5, 3.0};
    const double steps = earliest_pass(scenario, pass, pass) / ControlZone(scenario).step();
    EXPECT_LT(std::ceil(steps) / steps, 1.04) << busiest;
  }
}

TEST(KnownQueue, IsTheFirstVehicleAndThoseWithinRangeAtRoadSpeed) {
  Scenario scenario;
  for (const auto& [range, vehicles] : {std::pair(0.0, 1), {12.0, 1}, {13.0, 2}, {100.0, 9}}) {  // 12.45 m apart
    scenario.coordination.range = range;
    EXPECT_EQ(sim::known_vehicles(scenario), vehicles);
    EXPECT_DOUBLE_EQ(sim::known_time(scenario), range / 13.9);
  }
}

/// Has standing queues, and may lose messages. It notes how long before its entry a vehicle is planned.
struct QueuedZone : sim::Zone {
  double now() const override { return time; }
  std::span<const sim::Request> new_requests() const override { return requests; }
  bool is_open() const override { return true; }
  std::optional<State> state_of(std::size_t /*id*/) override { return std::nullopt; }
  bool can_revise() const override { return false; }
  void admit(std::size_t /*id*/, Track /*track*/) override {}
  void revise(std::size_t /*id*/, const Track& /*rest*/) override { ADD_FAILURE(); }
  bool reserve(std::span<const sim::Proposal> tracks) override {
    lead = std::max(lead, tracks.back().track->times.front() - time);
    return true;
  }

  double time = 0.0;
  double lead = 0.0;
  std::vector<sim::Request> requests;
};

TEST(Coordinator, PlansAsFarAheadAsItsRangeAndNoFarther) {
  for (const double range : {0.0, 50.0}) {
    Scenario scenario;
    scenario.coordination.range = range;
    const Arrival through = {.movement = movement({"S", "N"})};
    const auto coordinator = make_coordinator(scenario, testing::classes_of({through}), 1, {});
    QueuedZone zone;
    for (std::size_t id = 0; id < 40; ++id) zone.requests.push_back({id, through});
    while (zone.time < 20) {
      zone.time = coordinator->update(zone).next;
      zone.requests.clear();
    }
    EXPECT_NEAR(zone.lead, range / 13.9, 1e-6);
  }
}

}  // namespace
}  // namespace lanefree::lane_free::lookahead_test
