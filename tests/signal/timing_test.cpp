#include <gmock/gmock.h>

#include <numeric>

#include "base/random.hpp"
#include "signal/logic/controller.hpp"
#include "signal/logic/max_pressure.hpp"
#include "signal/logic/webster.hpp"
#include "signal/sumo/job.hpp"

namespace lanefree::signals {
namespace {

using ::testing::DoubleNear;
using ::testing::ElementsAre;

/// Two one-way streets that cross, with a phase each.
Layout two_streets() { return {{{0, 0}, {1, 1}}, {{Aspect::green, Aspect::red}, {Aspect::red, Aspect::green}}}; }

/// Vehicles before each line, needing 2 s each.
Traffic queues(int first, int second) { return {{first, 0, 2.0 * first}, {second, 0, 2.0 * second}}; }

/// Each change within a span of seconds under steady traffic, as "time:state ".
std::string changes(Controller& controller, const Traffic& traffic, int from, int to) {
  std::string text;
  std::string last;
  for (int second = from; second <= to; ++second) {
    const std::string state = sumo::state_of(controller.update(second, traffic));
    if (std::exchange(last, state) != state) text += std::to_string(second) + ":" + state + " ";
  }
  return text;
}

TEST(Webster, MatchesTheCycleByHand) {
  // L = 2 (3 + 1) = 8 and Y = 0.75, so C = (12 + 5) / 0.25 = 68, and 60 s of green are shared 3 : 2.
  const WebsterPlan plan = webster_plan({0.45, 0.3}, {});
  EXPECT_NEAR(plan.cycle, 68, 1e-9);
  EXPECT_THAT(plan.greens, ElementsAre(DoubleNear(36, 1e-9), DoubleNear(24, 1e-9)));
}

TEST(Webster, GreensFitTheCycleWhenYIsCapped) {
  const WebsterPlan plan = webster_plan({0.9, 0.6}, {.max_flow_ratio = 0.75});
  EXPECT_NEAR(plan.cycle, 68, 1e-9);
  EXPECT_THAT(plan.greens, ElementsAre(DoubleNear(36, 1e-9), DoubleNear(24, 1e-9)));
}

TEST(Webster, ClampsTheCycle) {
  EXPECT_EQ(webster_plan({0.1, 0.1}, {.min_cycle = 60}).cycle, 60);
  EXPECT_EQ(webster_plan({0.4, 0.4}, {.max_cycle = 50}).cycle, 50);
  EXPECT_THAT(webster_plan({0, 0}, {}).greens, ElementsAre(5, 5));
}

TEST(Webster, AlwaysFillsTheCycleAboveTheMinimum) {
  Random random(3);
  for (int round = 0; round < 500; ++round) {
    std::vector<double> ratios(2 + random.index(5));
    for (double& ratio : ratios) ratio = std::max(0.0, random.uniform(-0.2, 0.6));
    const SignalSettings settings{.min_green = random.uniform(1, 20), .max_cycle = random.uniform(10, 200)};
    const WebsterPlan plan = webster_plan(ratios, settings);
    EXPECT_THAT(plan.greens, ::testing::Each(::testing::Ge(settings.min_green)));
    EXPECT_NEAR(std::accumulate(plan.greens.begin(), plan.greens.end(), 4.0 * ratios.size()), plan.cycle, 1e-6);
  }
}

TEST(Webster, TakesABatchAsOneCyclesArrivals) {
  // 12 s and 6 s of green are needed, so C = 17 + 18.
  const std::vector<double> ratios = batch_flow_ratios(two_streets(), queues(6, 3), {});
  EXPECT_THAT(ratios, ElementsAre(DoubleNear(12.0 / 35, 1e-12), DoubleNear(6.0 / 35, 1e-12)));
  EXPECT_NEAR(webster_plan(ratios, {}).cycle, 35, 1e-9);
}

TEST(Webster, TimesAPhaseForItsBusiestLaneWithOpposedTurnsWeighted) {
  const Layout layout{{{0, 0}, {0, 1}, {1, 2}}, {{Aspect::green, Aspect::give_way, Aspect::green}}};
  const auto ratios = batch_flow_ratios(layout, {{1, 0, 2}, {1, 0, 3}, {3, 0, 7}}, {.opposed_left_factor = 2});
  EXPECT_THAT(ratios, ElementsAre(DoubleNear(8.0 / (11 + 8), 1e-12)));
}

TEST(SignalController, WebsterStartsFromTheKnownDemand) {
  Controller controller({two_streets(), {}, SignalPolicy::webster}, queues(6, 3));
  EXPECT_EQ(changes(controller, queues(6, 3), 0, 35), "0:Gr 18:Yr 21:rr 22:rG 31:rY 34:rr 35:Gr ");
}

TEST(SignalController, WebsterIsRetimedForEachCycle) {
  Controller controller({two_streets(), {}, SignalPolicy::webster}, queues(6, 3));
  changes(controller, queues(6, 3), 0, 34);
  EXPECT_EQ(changes(controller, queues(2, 4), 35, 46), "35:Gr 42:Yr 45:rr 46:rG ");
}

TEST(SignalController, AnEmptyGreenEndsAfterItsMinimumOnlyWithGapOut) {
  Controller actuated({two_streets(), {}, SignalPolicy::webster}, queues(6, 3));
  EXPECT_EQ(changes(actuated, queues(0, 3), 0, 20), "0:Gr 5:Yr 8:rr 9:rG ");
  Controller fixed({two_streets(), {.gap_out = false}, SignalPolicy::webster}, queues(6, 3));
  EXPECT_EQ(changes(fixed, queues(0, 3), 0, 20), "0:Gr 18:Yr ");
}

TEST(SignalController, KeepingAPhaseCostsNoClearance) {
  Controller controller({two_streets(), {.pressure_interval = 10}, SignalPolicy::max_pressure}, queues(4, 4));
  EXPECT_EQ(changes(controller, queues(4, 4), 0, 34), "0:Gr ");
  EXPECT_EQ(changes(controller, queues(3, 4), 35, 80), "35:Gr 40:Yr 43:rr 44:rG ");
}

TEST(SignalController, HoldsTheYellowForAVehicleThatCannotStop) {
  Controller controller({two_streets(), {.pressure_interval = 5}, SignalPolicy::max_pressure}, queues(1, 4));
  Traffic traffic = queues(1, 4);
  traffic[0].cannot_stop = true;
  EXPECT_EQ(changes(controller, traffic, 0, 9), "0:Gr 5:Yr ");
  EXPECT_EQ(changes(controller, queues(0, 4), 10, 12), "10:rr 11:rG ");
}

TEST(SignalController, OpensPartWayThroughAClearanceOrAGreen) {
  // The second street has 4 s of clearance and then 9 s of green.
  Controller early({two_streets(), {}, SignalPolicy::webster, {1, 1.0 / 13}}, queues(6, 3));
  EXPECT_EQ(changes(early, queues(6, 3), 0, 5), "0:rr 3:rG ");
  Controller late({two_streets(), {}, SignalPolicy::webster, {1, 11.0 / 13}}, queues(6, 3));
  EXPECT_EQ(changes(late, queues(6, 3), 0, 3), "0:rG 2:rY ");
}

/// A lane straight on and a turn lane, whose turn gives way in the first phase and is protected in the second.
Layout with_turn_lane() {
  return {{{0, 0}, {1, 1}}, {{Aspect::green, Aspect::give_way}, {Aspect::red, Aspect::green}}};
}

TEST(Webster, AProtectedPhaseMakesUpWhatThePermittedOneLeaves) {
  // A green of 0.3 serves 0.1 of the turn, which counts threefold while it gives way.
  const auto ratios = flow_ratios(with_turn_lane(), {{.flow_ratio = 0.3}, {.flow_ratio = 0.25}}, {});
  EXPECT_THAT(ratios, ElementsAre(DoubleNear(0.3, 1e-12), DoubleNear(0.15, 1e-12)));
}

TEST(Webster, MeasuredFlowsTakeOverFromTheKnownDemand) {
  FlowMeter meter({0.4, 0.2});
  Traffic traffic(2);
  const auto read = [&](double time) {
    meter.read(time, traffic);
    return std::vector{traffic[0].flow_ratio, traffic[1].flow_ratio};
  };
  EXPECT_THAT(read(0), ElementsAre(DoubleNear(0.4, 1e-9), DoubleNear(0.2, 1e-9)));
  for (int second = 0; second < 450; second += 5) meter.count(second, 1, 2.0);
  EXPECT_THAT(read(450), ElementsAre(DoubleNear(0.2, 1e-9), DoubleNear(0.3, 1e-9)));
  EXPECT_THAT(read(1400), ElementsAre(0, 0));
}

TEST(SignalController, APermittedTurnRunsOnIntoItsProtectedPhase) {
  Controller controller({with_turn_lane(), {.pressure_interval = 5}, SignalPolicy::max_pressure}, queues(1, 4));
  EXPECT_EQ(changes(controller, queues(1, 4), 0, 12), "0:Gg 5:Yg 8:rg 9:rG ");
}

TEST(SignalController, MaxPressureDoesNotStarveAShortQueue) {
  Controller controller({two_streets(), {.max_cycle = 60}, SignalPolicy::max_pressure, {}, true}, queues(50, 1));
  EXPECT_EQ(changes(controller, queues(50, 1), 0, 70), "0:Gr 60:Yr 63:rr 64:rG ");
}

TEST(MaxPressure, IgnoresAPhaseWhoseVehiclesAreHeldUpBehindAnother) {
  const Layout shared_lane{{{0, 0}, {0, 1}}, two_streets().phases};
  Queues lane(shared_lane.links);
  for (std::size_t vehicle = 0; vehicle < 5; ++vehicle) lane.join({vehicle, vehicle == 0 ? 1 : 0});
  EXPECT_EQ(max_pressure_phase(shared_lane, lane.traffic(), 0), 1);
  lane.pass_line(0, 1);
  EXPECT_EQ(max_pressure_phase(shared_lane, lane.traffic(), 1), 0);
}

TEST(MaxPressure, SubtractsOutgoingLanesButNeverServesAnEmptyPhase) {
  EXPECT_EQ(pressure(two_streets(), 0, {{5, 3}, {4, 0}}), 2);
  EXPECT_EQ(max_pressure_phase(two_streets(), {{5, 3}, {4, 0}}, 0), 1);
  EXPECT_EQ(max_pressure_phase(two_streets(), {{1, 9}, {0, 0}}, 1), 0);
}

}  // namespace
}  // namespace lanefree::signals
