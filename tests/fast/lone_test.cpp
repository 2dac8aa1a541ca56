#include <gtest/gtest.h>

#include <cstdlib>

#include "control/lane_free/coordinator.hpp"
#include "io/scenario_text.hpp"
#include "lanefree/error.hpp"
#include "lanefree/planner.hpp"
#include "model/check.hpp"
#include "plan/lanes/batch.hpp"
#include "plan/lanes/flow_routes.hpp"
#include "sim/simulator.hpp"
#include "support/roads.hpp"
#include "verify/flow_judge.hpp"

// Wherever a vehicle can keep to its lanes, lane-free control must find it a way too.
namespace lanefree {
namespace {

/// Set LANEFREE_ROADS to try more.
int roads_to_try() {
  const char* count = std::getenv("LANEFREE_ROADS");
  return count == nullptr ? 24 : std::stoi(count);
}

VehicleType small_truck() {
  VehicleType truck = testing::long_bus;
  truck.length = 9.2;
  truck.front_axle = 3.4;
  truck.rear_axle = 2.7;
  return truck;
}

/// Medians, square corners, narrow lanes and islands, with one type of vehicle.
Scenario awkward_road(Random& random) {
  Scenario scenario{.intersection = testing::random_road(random)};
  const bool square = random.index(2) == 0;
  for (Leg& leg : scenario.intersection.legs) {
    leg.lane_width = random.uniform(2.9, 4);  // leaves the bus 5 cm beyond each margin
    if (square) leg.kerb_radius = 0;
    if (leg.lanes_in > 0 && leg.lanes_out > 0 && random.index(2) == 0) leg.median = random.uniform(0.5, 12);
  }
  for (std::size_t islands = random.index(3); islands > 0; --islands) {
    const Point at{random.uniform(-6, 6), random.uniform(-6, 6)};
    const Point along = random.uniform(0.5, 3) * direction(random.uniform(0, 6.3));
    scenario.obstacles.push_back({at - along, at + along, at + left_of(along)});
  }
  const std::array types = {VehicleType(), VehicleType(), testing::long_bus, small_truck()};
  scenario.types = {{"car", types.at(random.index(types.size()))}};
  return scenario;
}

/// In a lane of a random link. None if the draw is no scenario.
std::optional<Scenario> lone_vehicle(std::uint64_t seed) {
  Random random(seed);
  try {
    Scenario scenario = awkward_road(random);
    const Road road(scenario.intersection);
    const RoadLink link = road.links()[random.index(road.links().size())];
    const RoadMovement& way = road.movements()[link.movement];
    scenario.vehicles = {{.id = "lone",
                          .start = road.incoming(way.from, link.from_lane, random.uniform(8, 40)),
                          .speed = random.uniform(0, 12),
                          .goal = road.outgoing(way.to, link.to_lane, random.uniform(12, 40))}};
    check_scenario(scenario);
    return scenario;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

TEST(LoneVehicle, HasAPlanNoSlowerThanInItsLanes) {
  int tried = 0;
  for (int seed = 0; seed < roads_to_try(); ++seed) {
    const std::optional<Scenario> scenario = lone_vehicle(seed);
    if (!scenario) continue;
    const lanes::ReservedBatch in_lanes =
        lanes::BatchReserver(*scenario, lanes::Policy::conflict_point).cross(*scenario);
    if (!in_lanes.plan) continue;
    ++tried;
    const PlanSummary found = plan_crossing(in_lanes.planned, {.threads = 1});
    const double time = found.plan ? found.plan->crossing_time : lanes::never;
    EXPECT_LT(time, 1.01 * in_lanes.plan->crossing_time) << "road " << seed << '\n' << scenario_toml(in_lanes.planned);
  }
  EXPECT_GT(tried, roads_to_try() / 2);
}

TEST(LoneVehicle, CrossesInAFlow) {
  int tried = 0;
  for (int seed = 0; seed < roads_to_try(); ++seed) {
    std::optional<Scenario> scenario = lone_vehicle(seed);
    if (!scenario) continue;
    const lanes::Roadway site(*scenario);
    const Vehicle vehicle = std::exchange(scenario->vehicles, {}).front();
    const auto leg_at = [&](const Pose& pose) { return site.road.place_of(position(pose)).value().leg; };
    const int movement = site.road.find_movement(leg_at(vehicle.start), leg_at(vehicle.goal)).value();
    try {
      lanes::flow_routes(site, movement, 0);
    } catch (const InputError&) {
      continue;
    }
    ++tried;
    FlowJudge judge(*scenario);
    int served = 0;
    const std::vector<Arrival> arrivals = {{.movement = movement}};
    const TrackSink sink = [&](std::size_t, const Track& track) {
      judge.add(track);
      ++served;
    };
    EXPECT_NO_THROW(
        sim::simulate(*scenario, {arrivals, 1}, *lane_free::make_coordinator(*scenario, {{movement}}, 1, {}), sink))
        << "road " << seed;
    EXPECT_EQ(served, 1) << "road " << seed << '\n' << scenario_toml(*scenario);
    for (const Fault& fault : judge.verdict().faults) ADD_FAILURE() << "road " << seed << ": " << fault.message;
  }
  EXPECT_GT(tried, roads_to_try() / 2);
}

}  // namespace
}  // namespace lanefree
