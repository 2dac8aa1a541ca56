#include <gmock/gmock.h>

#include <numeric>

#include "base/random.hpp"
#include "layouts.hpp"
#include "signal/logic/steady_timing.hpp"

namespace lanefree::signals {
namespace {

using ::testing::DoubleNear;
using ::testing::ElementsAre;

WebsterPlan plan_for(const Layout& layout, const std::vector<double>& ratios, const SignalSettings& settings = {}) {
  return split_cycle(layout, ratios, optimum_cycle(layout, ratios, settings));
}

TEST(Webster, MatchesTheCycleByHand) {
  // L = 2 (3 + 1) = 8 and Y = 0.75, so C = (12 + 5) / 0.25 = 68, and 60 s of green are shared 3 : 2.
  const WebsterPlan plan = plan_for(two_streets(), {0.45, 0.3});
  EXPECT_NEAR(plan.cycle, 68, 1e-9);
  EXPECT_THAT(plan.greens, ElementsAre(DoubleNear(36, 1e-9), DoubleNear(24, 1e-9)));
  EXPECT_NEAR(plan.saturation, 0.75 * 68 / 60, 1e-9);
}

TEST(Webster, GreensFitTheCycleWhenYIsCapped) {
  const WebsterPlan plan = plan_for(two_streets(), {0.9, 0.6}, {.max_flow_ratio = 0.75});
  EXPECT_NEAR(plan.cycle, 68, 1e-9);
  EXPECT_THAT(plan.greens, ElementsAre(DoubleNear(36, 1e-9), DoubleNear(24, 1e-9)));
}

TEST(Webster, ClampsTheCycle) {
  EXPECT_EQ(plan_for(two_streets(), {0.1, 0.1}, {.min_cycle = 60}).cycle, 60);
  EXPECT_EQ(plan_for(two_streets(), {0.4, 0.4}, {.max_cycle = 50}).cycle, 50);
  EXPECT_THAT(plan_for(two_streets(), {0, 0}).greens, ::testing::Each(DoubleNear(5, 1e-9)));
}

TEST(Webster, AlwaysFillsTheCycleAboveTheMinimum) {
  Random random(3);
  for (int round = 0; round < 200; ++round) {
    std::vector<double> ratios(2 + random.index(5));
    const double min_green = random.uniform(1, 20);
    Layout layout;
    for (double& ratio : ratios) {
      ratio = std::max(0.0, random.uniform(-0.2, 0.6));
      layout.phases.push_back(phase_of("", static_cast<int>(layout.phases.size()), 0, {.min_green = min_green}));
    }
    const WebsterPlan plan = plan_for(layout, ratios, {.max_cycle = random.uniform(10, 200)});
    EXPECT_THAT(plan.greens, ::testing::Each(::testing::Ge(min_green)));
    EXPECT_NEAR(std::accumulate(plan.greens.begin(), plan.greens.end(), 4.0 * ratios.size()), plan.cycle, 1e-6);
  }
}

TEST(Webster, TheBusierRingSetsTheTimeBetweenTwoBarriers) {
  // The first ring needs 0.1 + 0.2 and the second 0.05 + 0.15. With 0.3 across the barrier, Y = 0.6 and L = 12.
  const Layout layout{
      .phases = {phase_of("", 0), phase_of("", 0), phase_of("", 0, 1), phase_of("", 0, 1), phase_of("", 1)}};
  const WebsterPlan plan = plan_for(layout, {0.1, 0.2, 0.05, 0.15, 0.3});
  EXPECT_NEAR(plan.cycle, 23 / 0.4, 1e-9);
  EXPECT_NEAR(plan.greens[0] + plan.greens[1], plan.greens[4], 1e-6);
  EXPECT_NEAR(plan.greens[2] + plan.greens[3], plan.greens[4], 1e-6);
  EXPECT_NEAR(plan.greens[3], 3 * plan.greens[2], 1e-6);
}

TEST(Webster, TakesABatchAsOneCyclesArrivals) {
  // 12 s and 6 s of green are needed, so C = 17 + 18.
  const WebsterPlan plan = batch_plan(two_streets(), queues({6, 3}), {});
  EXPECT_NEAR(plan.cycle, 35, 1e-9);
  EXPECT_THAT(plan.greens, ElementsAre(DoubleNear(18, 1e-6), DoubleNear(9, 1e-6)));
}

TEST(Webster, TimesAPhaseForItsBusiestLaneWithOpposedTurnsWeighted) {
  const Layout layout{{{0, 0}, {0, 1}, {1, 2}}, {phase_of("GgG", 0)}};
  EXPECT_THAT(critical_needs(layout, {2, 3, 7}, {{1, 2, 1}}), ElementsAre(DoubleNear(8, 1e-12)));
}

TEST(Webster, AProtectedPhaseMakesUpWhatThePermittedOneLeaves) {
  // A green of 0.3 serves 0.1 of the turn, which counts threefold while it gives way.
  EXPECT_THAT(critical_needs(with_turn_lane(), {0.3, 0.25}, {{1, 3}, {1, 1}}),
              ElementsAre(DoubleNear(0.3, 1e-12), DoubleNear(0.15, 1e-12)));
}

TEST(Webster, APermittedTurnsSaturationFlowIsTheManuals) {
  EXPECT_NEAR(3600 * permitted_saturation_flow(0, 4.5, 2.5), 1440, 1e-9);
  EXPECT_NEAR(3600 * permitted_saturation_flow(800 / 3600.0, 4.5, 2.5), 690.5, 0.1);
}

TEST(Webster, APermittedTurnCostsMoreAgainstMoreTraffic) {
  const auto equivalent = [](double opposing) {
    const SteadyDemand demand{{{{0}, opposing / 3600}, {{1}, 0.02, true}, {{2}, 0.1}}, {2, 2, 2}};
    const Layout layout = layout_of({phase_of("Ggr", 0), phase_of("rrG", 1)});
    const LinkTable conflicts = {{false, true, true}, {true, false, true}, {true, true, false}};
    return through_equivalents(layout, conflicts, demand, {80, {40, 32}}).at(1);
  };
  // The green would pass 20. The opposing queue takes 25 s of it, 0.231 a second go in the rest, and then 2 sneakers.
  EXPECT_NEAR(equivalent(600), 20 / (0.231 * 15 + 2), 0.01);
  EXPECT_NEAR(equivalent(900), 20.0 / 2, 1e-9);
}

TEST(Webster, APhaseGetsBackTheGreenThatSneakersTakeFromIt) {
  const auto greens = [](bool sneakers_cross) {
    const SteadyDemand demand{{{{0}, 0.15}, {{1}, 0.03, true}, {{2}, 0.15}}, {2, 2, 2}};
    const Layout layout = layout_of({phase_of("Ggr", 0), phase_of("rrG", 1)});
    const LinkTable conflicts = {{false, true, true}, {true, false, sneakers_cross}, {true, sneakers_cross, false}};
    return steady_plan(layout, conflicts, demand, {.min_cycle = 80, .max_cycle = 80}).greens;
  };
  EXPECT_THAT(greens(false), ElementsAre(DoubleNear(36, 0.01), DoubleNear(36, 0.01)));
  // Two sneakers need 4 s, of which the all-red covers 1. So 72 s are shared 24 : 24 + 3.
  EXPECT_THAT(greens(true), ElementsAre(DoubleNear(72.0 * 24 / 51, 0.05), DoubleNear(72.0 * 27 / 51, 0.05)));
}

}  // namespace
}  // namespace lanefree::signals
