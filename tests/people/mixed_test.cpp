#include <gmock/gmock.h>

#include <array>
#include <map>

#include "control/mixed/lane_vehicle.hpp"
#include "control/mixed/mixed_run.hpp"
#include "geometry/vector.hpp"
#include "model/errors.hpp"
#include "people/runs.hpp"

namespace lanefree::mixed_traffic {
namespace {

using testing::PeopleRun;

Scenario at_share(double share, double volume) {
  Scenario scenario;
  scenario.demand.automated_share = share;
  scenario.demand.volume = volume;
  return scenario;
}

Light light_at(const SignalHead& head, double time) {
  Light light = Light::red;
  for (const LightChange& change : head.changes) light = change.time <= time ? change.light : light;
  return light;
}

/// By kind of driver, how many passed their stop line when it had shown red for at least 6 s. By then the last driver
/// who had leave to clear the junction is over it.
std::map<RoadUserKind, int> passed_on_red(const Trace& trace) {
  std::map<RoadUserKind, int> counts;
  for (const TraceVehicle& vehicle : trace.vehicles) {
    const auto apart = [&](const SignalHead& head) {
      return norm(position(head.stop_line) - position(vehicle.samples[0].pose));
    };
    const SignalHead& head = *std::ranges::min_element(trace.signal_heads, {}, apart);
    const auto over = std::ranges::find_if(vehicle.samples, [&](const TraceSample& sample) {
      return dot(direction(head.stop_line.heading), position(sample.pose) - position(head.stop_line)) >
             -vehicle.length / 2;
    });
    if (over == vehicle.samples.end()) continue;
    const double time = (vehicle.first_step + static_cast<double>(over - vehicle.samples.begin())) * trace.step;
    const bool is_red = std::ranges::all_of(std::array{0.0, 2.0, 4.0, 6.0},
                                            [&](double ago) { return light_at(head, time - ago) == Light::red; });
    counts[vehicle.kind.value_or(RoadUserKind::pedestrian)] += is_red ? 1 : 0;
  }
  return counts;
}

TEST(MixedTraffic, AVehicleThatIsAutomatedStaysSoAtAHigherShare) {
  int automated = 0;
  for (std::size_t id = 0; id < 4000; ++id) {
    automated += mixed::is_automated(0.3, 7, id) ? 1 : 0;
    EXPECT_LE(mixed::is_automated(0.3, 7, id), mixed::is_automated(0.6, 7, id));
  }
  EXPECT_NEAR(automated, 1200, 90);
}

TEST(MixedTraffic, AFollowerUnderAJerkLimitIsNeverFartherOnThanItsBrakingSays) {
  const lanes::SpeedLimits limits{{.max_acceleration = 2.4, .max_deceleration = 2.4, .max_jerk = 2.4}};
  lanes::Knot knot{.speed = 3.0, .acceleration = 2.4};
  const mixed::Braking bound = mixed::Braking::at_most(limits.type, knot);
  for (int steps = 1; steps <= 20; ++steps) {
    knot.acceleration = lanes::next_acceleration(limits, {.release = lanes::never}, knot);
    knot.distance += (knot.speed + knot.acceleration * mixed::step / 2) * mixed::step;
    knot.speed += knot.acceleration * mixed::step;
    EXPECT_LE(knot.distance, bound.at(steps * mixed::step)) << steps;
  }
}

TEST(MixedTraffic, HumanDriversAloneCarryWhatTheyDoInSumo) {
  const Scenario overloaded = at_share(0, 2400);
  const double in_sumo = PeopleRun("webster", overloaded, 1500).entered(120, 1500);
  const PeopleRun run("mixed", overloaded, 1500);
  EXPECT_NEAR(run.entered(120, 1500) / in_sumo, 1.0, 0.1);
  EXPECT_EQ(run.driven().human_drivers, run.driven().vehicles);
  EXPECT_EQ(run.driven().contacts, 0);
}

TEST(MixedTraffic, AutomatedVehiclesAloneCarryWhatLaneFreeControlDoes) {
  const Scenario overloaded = at_share(1, 14000);
  const PeopleRun run("mixed", overloaded, 50);
  EXPECT_NEAR(run.entered(10, 50) / static_cast<double>(PeopleRun("lane-free", overloaded, 50).entered(10, 50)), 1.0,
              0.1);
  const Trace trace = run.outcome.trace.value_or(Trace());
  ASSERT_EQ(trace.signal_heads.size(), 4U);
  for (const SignalHead& head : trace.signal_heads) EXPECT_EQ(head.changes.size(), 1U);
}

TEST(MixedTraffic, OnlyAutomatedVehiclesCrossOnRed) {
  const PeopleRun run("mixed", at_share(0.6, 1200), 400);
  std::map<RoadUserKind, int> on_red = passed_on_red(run.outcome.trace.value_or(Trace()));
  EXPECT_EQ(on_red[RoadUserKind::human], 0);
  EXPECT_GT(on_red[RoadUserKind::automated], 10);
  EXPECT_THAT(run.outcome.notes,
              ::testing::Contains(::testing::ContainsRegex("[1-9][0-9]*% of them crossed lane-free")));
  EXPECT_EQ(run.driven().contacts, 0);
}

TEST(MixedTraffic, HalfAutomatedCarriesMoreThoughNobodyPassesInAQueue) {
  const PeopleRun run("mixed", at_share(0.5, 3200), 900);
  const Road road{Intersection()};
  std::map<int, double> last_entry;  // by leg
  for (std::size_t k = 0; k < run.arrivals.size(); ++k) {
    double& last = last_entry[road.movements()[run.arrivals[k].movement].from];
    const double entered = run.outcome.passages[k].entered.value_or(1e9);
    EXPECT_GE(entered, last) << k;
    last = entered;
  }
  EXPECT_GT(run.entered(120, 900), 1.15 * PeopleRun("mixed", at_share(0, 3200), 900).entered(120, 900));
}

TEST(MixedTraffic, ImperfectVehiclesTouchNoDriverAndNoPedestrian) {
  Scenario scenario = at_share(0.5, 1500);
  scenario.demand.pedestrians = 200;
  for (const PresetValue& preset : realistic_values())
    set_field(find_field(scenario, preset.key), preset.key, preset.value);
  const PeopleRun run("mixed", scenario, 300);
  const flow::DrivenOutcome driven = run.driven();
  EXPECT_EQ(driven.contacts + driven.kerb_strikes, 0);
  EXPECT_GT(driven.pedestrians, 40);
  EXPECT_GT(driven.human_drivers, 30);
  EXPECT_GE(run.outcome.score.value_or(Score()).least_pedestrian_gap.value_or(0), 1.5);
  EXPECT_GT(driven.least_time_to_collision.value_or(0), 0.1);
}

}  // namespace
}  // namespace lanefree::mixed_traffic
