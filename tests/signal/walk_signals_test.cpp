#include <gmock/gmock.h>

#include <set>

#include "fixtures.hpp"
#include "layouts.hpp"
#include "signal/logic/steady_timing.hpp"
#include "signal/logic/walk_phases.hpp"
#include "signal/logic/walk_timing.hpp"
#include "signal/sumo/job.hpp"

namespace lanefree::signals::walk_signals_test {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using namespace lanefree::testing;

/// People cross leg 0 with the second street, in 7 s of walk and 20 s of clearance.
Layout walked_streets(PhaseTiming timing = {}) {
  Layout layout = two_streets(timing);
  layout.crossings = {{.leg = 0, .phase = 1, .walk = 7, .clearance = 20, .flow = 1.0, .exits = {false, false}}};
  return layout;
}

/// Each change up to a time, with one press of the button. The walk signal is W, w for its clearance, or -.
std::string changes(Program program, const Traffic& traffic, int pressed, int to) {
  Controller controller(std::move(program), traffic);
  std::string text;
  std::string last;
  for (int second = 0; second <= to; ++second) {
    if (second == pressed) controller.call_crossing(0);
    std::string state = sumo::state_of(controller.update(second, traffic));
    state += "-wW"[static_cast<int>(controller.walk_signal(0))];
    if (std::exchange(last, state) != state) text += std::to_string(second) + ":" + state + " ";
  }
  return text;
}

TEST(WalkSignal, ACallHoldsItsPhaseBeyondItsMaximumForOneCycle) {
  EXPECT_EQ(changes({walked_streets({.max_green = 10}), {}, SignalPolicy::actuated}, queues({9, 9}), 2, 66),
            "0:Gr- 10:Yr- 13:rr- 14:rGW 21:rGw 37:rYw 40:rrw 41:Gr- 51:Yr- 54:rr- 55:rG- 65:rY- ");
}

TEST(WalkSignal, ACallBringsAPhaseThatHasNoTraffic) {
  EXPECT_EQ(changes({walked_streets({.max_green = 10}), {}, SignalPolicy::actuated}, queues({9, 0}), 30, 50),
            "0:Gr- 39:Yr- 42:rr- 43:rGW 50:rGw ");
}

TEST(WalkSignal, ARestingGreenGivesItsWalkAtOnce) {
  EXPECT_EQ(changes({walked_streets({.max_green = 10}), {}, SignalPolicy::actuated, {1}}, queues({0, 9}), 30, 60),
            "0:rG- 30:rGW 37:rGw 57:rG- ");
}

TEST(WalkSignal, FixedTimesGiveALateCallTheRestOfTheWalkOrTheNextCycles) {
  const Program program{walked_streets({.green = 26}), {}, SignalPolicy::fixed_time, {1}};
  EXPECT_EQ(changes(program, queues({1, 1}), 4, 29), "0:rG- 4:rGW 7:rGw 26:rYw 27:rY- 29:rr- ");
  EXPECT_EQ(changes(program, queues({1, 1}), 8, 60), "0:rG- 26:rY- 29:rr- 30:Gr- 56:Yr- 59:rr- 60:rGW ");
}

TEST(WalkSignal, MaxPressureServesACallWithinTheLongestCycle) {
  const Program program{walked_streets(), {.max_cycle = 60}, SignalPolicy::max_pressure, {}, true};
  EXPECT_EQ(changes(program, queues({9, 0}), 1, 91), "0:Gr- 60:Yr- 63:rr- 64:rGW 71:rGw 87:rYw 90:rrw 91:Gr- ");
  EXPECT_EQ(changes(program, queues({0, 0}), 20, 25), "0:Gr- 20:Yr- 23:rr- 24:rGW ");
}

TEST(WalkTiming, WebsterGivesTheWalkItsTimeAndTheOtherStreetALongerGreen) {
  const SteadyDemand demand{{{{0}, 0.25}, {{1}, 0.05}}, {2.0, 2.0}};
  const LinkTable conflicts = {{false, true}, {true, false}};
  const WebsterPlan bare = steady_plan(two_streets(), conflicts, demand, {});
  const WebsterPlan walked = steady_plan(walked_streets(), conflicts, demand, {});
  EXPECT_LT(bare.greens[1], 7);
  EXPECT_NEAR(walked.greens[1], 7 + 20 - 4, 1e-6);
  EXPECT_LE(0.5 * walked.cycle / walked.greens[0], bare.saturation);
}

TEST(WalkTiming, HasTheManualsFactorForARightTurn) {
  Layout layout = walked_streets();
  layout.crossings[0].flow = 200.0 / 3600;
  layout.crossings[0].exits = {false, true};
  // 200 an hour in 27 s of 81 are 600 an hour of green, which occupy 0.3 of those 27 s.
  EXPECT_NEAR(pedestrian_factor(layout, 1, 1, {.green = 54, .cycle = 81}), 0.85, 1e-9);
  EXPECT_EQ(pedestrian_factor(layout, 0, 1, {.green = 54, .cycle = 81}), 1);
  EXPECT_NEAR(pedestrian_occupancy(3000), 0.7, 1e-9);
}

Junction walked_junction(const Intersection& intersection, const Phasing& phasing = {}) {
  const Scenario scenario{.intersection = intersection, .demand = {.pedestrians = 100}};
  Junction junction = phased_junction(scenario, phasing);
  add_crossings(junction, scenario, phasing.policy);
  return junction;
}

/// The movements that may go over a crossing while it walks.
std::set<std::string> going_over(const Junction& junction, int leg) {
  const auto crossing = std::ranges::find(junction.layout.crossings, leg, &SignalCrossing::leg);
  const Aspects aspects = aspects_of(junction.layout, concurrent_phases(junction.layout, crossing->phase));
  std::set<std::string> names;
  for (int link = 0; link < std::ssize(aspects); ++link) {
    const RoadMovement& way = junction.movement_of(link);
    if (may_go(aspects[link]) && (way.from == leg || way.to == leg)) names.insert(way.name);
  }
  return names;
}

TEST(WalkPhases, OnlyTurnsWithNoArrowGoOverAWalk) {
  const auto with_turns = [](TurnPhasing turns) {
    Intersection cross = star({270, 0, 90, 180}, 3);
    return walked_junction(cross, {.turns = std::vector(4, turns)});
  };
  EXPECT_THAT(going_over(with_turns(TurnPhasing::permitted), east), ElementsAre("NBR", "SBL"));
  EXPECT_THAT(going_over(with_turns(TurnPhasing::protected_only), east), ElementsAre("NBR"));
  EXPECT_THAT(going_over(with_turns(TurnPhasing::split), east), ElementsAre("NBR"));
}

TEST(WalkPhases, ATeesStemYieldsToBothCrossingsOfTheMainRoad) {
  const Junction tee = walked_junction(star({270, 0, 180}));
  EXPECT_EQ(tee.layout.phases.size(), 2);
  EXPECT_THAT(going_over(tee, *tee.road.find_leg("B")), ElementsAre("NBR"));
  EXPECT_THAT(going_over(tee, *tee.road.find_leg("C")), ElementsAre("NBL"));
}

TEST(WalkPhases, PeopleGetAPhaseOfTheirOwnWhereNoneSuits) {
  Intersection tee = star({270, 0, 180});
  tee.phases = {{.green = {{"B", "C"}, {"C", "B"}}}, {.green = {{"A", "C"}, {"A", "B"}, {"B", "A"}}}};
  const Junction road = walked_junction(tee);
  EXPECT_THAT(going_over(road, *road.road.find_leg("B")), ElementsAre());
  EXPECT_THAT(road.notes, ::testing::Contains(HasSubstr("cross B, so they get one with no traffic")));
  EXPECT_NEAR(road.layout.phases.back().timing.green, 7 + 7 / 1.07 - 4, 1e-9);
}

TEST(WalkPhases, FixedTimesThatAreTooShortStayAndAreNoted) {
  Intersection cross = star({270, 0, 90, 180});
  cross.phases = {{.green = {{"A", "C"}, {"C", "A"}}, .green_time = 5},
                  {.green = {{"B", "D"}, {"D", "B"}}, .green_time = 30}};
  const Junction junction = walked_junction(cross, {SignalPolicy::fixed_time});
  const SignalCrossing crossing = *std::ranges::find(junction.layout.crossings, 0, &SignalCrossing::phase);
  EXPECT_EQ(junction.layout.phases[0].timing.green, 5);
  EXPECT_EQ(crossing.walk, 4);
  EXPECT_EQ(crossing.clearance, 5);
  EXPECT_THAT(junction.notes,
              ::testing::Contains(HasSubstr("leg B 9.0 s, and the manual's walk and clearance need 13.5")));
}

}  // namespace lanefree::signals::walk_signals_test
