#include <gtest/gtest.h>

#include <algorithm>

#include "ceiling/batch_ceiling.hpp"
#include "ceiling/conflict_points.hpp"
#include "ceiling/flow_ceiling.hpp"
#include "ceiling/gate_times.hpp"
#include "control/lane_free/coordinator.hpp"
#include "control/reservation/reservation.hpp"
#include "control/scheduled/scheduler.hpp"
#include "lanefree/planner.hpp"
#include "lanes/scenes.hpp"
#include "sim/simulator.hpp"
#include "support/roads.hpp"

namespace lanefree::ceiling {
namespace {

/// A few movements, each at far more than any control can carry.
Scenario random_overload(Random& random) {
  Scenario scenario{.intersection = testing::random_road(random)};
  if (random.index(2) == 0) scenario.safety = {.vehicle_margin = 0.3, .time_gap = random.uniform(0.1, 0.6)};
  if (random.index(3) == 0) {
    scenario.types["van"] = testing::van;
    scenario.demand.mix["van"] = 0.3;
  }
  const Road road(scenario.intersection);
  std::map<int, double> volumes;
  for (std::size_t k = random.index(3) + 1; k > 0; --k) {
    volumes[static_cast<int>(random.index(road.movements().size()))] = random.uniform(6000, 12000);
  }
  for (const auto& [movement, volume] : volumes) scenario.demand.movements.push_back({road.way_of(movement), volume});
  return scenario;
}

/// A run's flow over its ceiling, for the shares that it served. The ceiling is for the long run, so the time is that
/// from the first entry to the last exit, in which all of those vehicles' use of the road lies.
double share_of_ceiling(const Scenario& scenario, Family family, sim::ZoneController& controller, double duration) {
  const std::vector<Arrival> arrivals = make_arrivals(scenario, Road(scenario.intersection), 1.0, duration, 1);
  Shares served;
  double count = 0.0;
  double first = duration;
  double last = 0.0;
  sim::simulate(scenario, {arrivals, duration}, controller, [&](std::size_t index, const Track& track) {
    ++served[{arrivals[index].movement, arrivals[index].type}];
    ++count;
    first = std::min(first, track.times.front());
    last = std::max(last, track.times.back());
  });
  EXPECT_LT(count, static_cast<double>(arrivals.size())) << "not overloaded";
  for (auto& [traffic, share] : served) share /= count;
  return count * 3600 / (last - first) / flow_ceiling(scenario, family, served).value_or(Ceiling{}).flow;
}

TEST(FlowCeiling, IsPassedByNoOverloadedRunInLanesAndIsNearlyReached) {
  Random random(15);
  double nearest = 0.0;
  for (int trial = 0; trial < 8; ++trial) {
    SCOPED_TRACE(trial);
    const Scenario scenario = random_overload(random);
    lanes::RouteLibrary library(scenario);
    const std::vector<TrafficClass> classes = traffic_classes(scenario, library.roadway().road);
    library.prepare(classes);
    const scheduled::OffsetTable table(scenario, classes);
    for (const auto& controller : {make_scheduler(table), make_reserver(library, lanes::Policy::conflict_point)}) {
      const double share = share_of_ceiling(scenario, Family::lanes, *controller, 300);
      EXPECT_LE(share, 1.0);
      nearest = std::max(nearest, share);
    }
    const auto flow = [&](Family family) { return flow_ceiling(scenario, family).value_or(Ceiling{}).flow; };
    EXPECT_LE(flow(Family::lanes), flow(Family::lane_free) * (1 + 1e-5));
  }
  EXPECT_GT(nearest, 0.95);
}

TEST(FlowCeiling, IsPassedByNoOverloadedLaneFreeRun) {
  const auto share = [](const Scenario& scenario, double duration) {
    const auto controller =
        lane_free::make_coordinator(scenario, traffic_classes(scenario, Road(scenario.intersection)), 1, {});
    return share_of_ceiling(scenario, Family::lane_free, *controller, duration);
  };
  Random random(4);
  for (int trial = 0; trial < 4; ++trial) EXPECT_LE(share(random_overload(random), 60), 1.0) << trial;
  Scenario one_stream;
  one_stream.demand.movements = {{{"S", "N"}, 6000}};
  const double alone = share(one_stream, 200);
  EXPECT_LE(alone, 1.0);
  EXPECT_GT(alone, 0.85);
}

TEST(GateTime, IsNoMoreThanAnyRingOfVehiclesTakes) {
  Random random(8);
  for (int trial = 0; trial < 2000; ++trial) {
    Scenario scenario;
    scenario.drivers.automated.time_gap = random.uniform(0, trial % 10 == 0 ? 60 : 2);
    std::vector<VehicleType> types(1 + random.index(4));
    std::vector<GatePass> passes;
    double top = 0.0;
    for (VehicleType& type : types) {
      type = {.length = random.uniform(2, 18), .max_speed = random.uniform(5, 20)};
      const double most = 1.01 * road_speed(scenario, {}, type);
      const std::array speeds = {most, most, random.uniform(0, most), random.uniform(-0.01, 0.2)};
      passes.push_back({0.0, speeds[random.index(speeds.size())], type.length, random.uniform(2, 8)});
      top = std::max(top, type.max_speed);
    }
    double spare = 0.0;
    for (std::size_t k = 0; k < types.size(); ++k) {
      spare += earliest_pass(scenario, passes[k], passes[(k + 1) % types.size()]) - 0.005;
      spare -= gate_time(scenario, {}, types[k], top);
    }
    EXPECT_GE(spare, -1e-9) << trial;
  }
}

TEST(ConflictPoints, AssumeNoMoreTimeInACellThanAnyScheduledRunTakes) {
  Scenario scenario{.intersection = testing::tee()};
  scenario.types["van"] = testing::van;
  scenario.types["van"].max_jerk = 3;
  scenario.demand.mix["van"] = 0.3;
  const scheduled::OffsetTable table(scenario, traffic_classes(scenario, Road(scenario.intersection)));
  for (const scheduled::TabledRoute& tabled : table.routes()) {
    const std::vector<double> least = least_cell_times(tabled.route);
    double quickest = lanes::never;
    for (const lanes::LaneRun& run : tabled.route.runs) {
      for (int cell = tabled.route.first_inside; cell <= tabled.route.last_inside; ++cell) {
        quickest = std::min(quickest, (run.times[cell + 1] - run.times[cell]) / least[cell]);
      }
    }
    EXPECT_GE(quickest, 1.0);
    EXPECT_LT(quickest, 1.02);
  }
}

TEST(BatchCeiling, IsBeatenByNoPlan) {
  const Road road(Intersection{});
  for (int to = 1; to < 4; ++to) {
    const Scenario batch{.vehicles = {{.id = "A", .start = road.incoming(0, 0, 30), .goal = road.outgoing(to, 0, 40)}}};
    const double planned = plan_crossing(batch, {.threads = 1}).plan.value_or(Plan{}).crossing_time;
    const BatchCeiling ceiling = batch_ceiling(batch);
    EXPECT_LE(ceiling.within_tolerances, planned);
    EXPECT_LT(ceiling.within_tolerances, ceiling.crossing_time);
  }
}

}  // namespace
}  // namespace lanefree::ceiling
