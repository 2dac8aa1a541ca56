#include <gmock/gmock.h>

#include "control/best_signal/description.hpp"
#include "control/best_signal/design.hpp"
#include "control/best_signal/screening.hpp"
#include "geometry/vector.hpp"
#include "model/check.hpp"
#include "model/road_shape.hpp"

namespace lanefree::best_signal::layout_test {
namespace {

using signals::TurnPhasing;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

Traffic traffic_of(const Scenario& scenario) {
  const std::vector<double> volumes = demand_rates(scenario, Road(scenario.intersection));
  return {volumes, std::vector(volumes.size(), 2.0)};
}

std::vector<Screened> shortlist_of(const Scenario& scenario) {
  DesignSpace space(scenario, traffic_of(scenario));
  return shortlist(space);
}

/// Skewed, with a median, a one-way leg, rounded corners and a banned turn.
Scenario awkward_junction(bool left_hand) {
  return {.intersection = {.left_hand = left_hand,
                           .legs = {{.name = "A", .direction = 0.0, .offset = 1.0, .lane_width = 4.8, .kerb_radius = 6},
                                    {.name = "B", .direction = 1.3, .lanes_in = 0, .lane_width = 6.4},
                                    {.name = "C", .direction = 3.0, .lane_width = 6.2, .median = 2.0, .kerb_radius = 4},
                                    {.name = "D", .direction = 4.4, .lanes_in = 2, .lane_width = 4.1}},
                           .banned = {{"D", "A"}}}};
}

/// Each leg's kerbs and median at its stop line, and the corners between the legs.
std::vector<Point> fixed_points(const Intersection& intersection) {
  const std::vector<Leg> legs = placed_legs(intersection);
  std::vector<Point> points;
  for (const Leg& leg : legs) {
    points.push_back(leg_point(leg, leg.setback, left_width(leg, intersection.left_hand)));
    points.push_back(leg_point(leg, leg.setback, -right_width(leg, intersection.left_hand)));
    if (leg.median > 0) points.push_back(leg_point(leg, leg.setback, leg.median / 2));
  }
  for (const std::vector<Point>& line : kerb_lines(intersection, legs)) {
    points.insert(points.end(), line.begin() + 1, line.end() - 1);
  }
  return points;
}

TEST(BestSignalStriping, FitsAsManyLanesAsTheLeastWidthAllows) {
  Scenario scenario;
  const Leg leg = Road(scenario.intersection).legs().front();
  EXPECT_THAT(stripings_of(scenario, leg), ElementsAre(Striping{1, 1}, Striping{1, 2}, Striping{2, 1}));
  scenario.signals.least_lane_width = 3.4;
  EXPECT_THAT(stripings_of(scenario, leg), ElementsAre(Striping{1, 1}));
  scenario.signals.least_lane_width = 3.0;
  scenario.types["car"].width = 2.9;
  EXPECT_THAT(stripings_of(scenario, leg), ElementsAre(Striping{1, 1}));
}

TEST(BestSignalStriping, KeepsMediansOneWayLegsAndLegsWithObstacles) {
  Scenario scenario = awkward_junction(false);
  const Road road(scenario.intersection);
  EXPECT_THAT(stripings_of(scenario, road.legs()[1]), ElementsAre(Striping{0, 1}, Striping{0, 2}));
  EXPECT_THAT(stripings_of(scenario, road.legs()[2]), ElementsAre(Striping{1, 1}, Striping{2, 2}));
  scenario.obstacles = {{{30, 0.5}, {35, 0.5}, {35, 1.5}, {30, 1.5}}};
  EXPECT_THAT(stripings_of(scenario, road.legs()[0]), ElementsAre(Striping{1, 1}));
}

TEST(BestSignalLaneUse, GivesADualTurnOnlyWithTwoReceivingLanes) {
  std::vector<ApproachMovement> movements = {{1, 0.05}, {2, 0.2}, {1, 0.4, true}};
  EXPECT_THAT(balanced_lane_use(3, movements, TurnPhasing::protected_only),
              ElementsAre(LaneRange{0, 0}, LaneRange{0, 1}, LaneRange{2, 2}));
  movements.back().receiving_lanes = 2;
  EXPECT_THAT(balanced_lane_use(3, movements, TurnPhasing::protected_only),
              ElementsAre(LaneRange{0, 0}, LaneRange{0, 0}, LaneRange{1, 2}));
  EXPECT_EQ(balanced_lane_use(3, movements, TurnPhasing::permitted).back().count(), 1);
  EXPECT_TRUE(lane_uses(6, movements).empty());
}

TEST(BestSignalScreening, MovesNoKerbStopLineOrMedianAndKeepsTheDemand) {
  const Scenario outlined{
      .intersection = {.outline = {{9, -5}, {9, 5}, {5, 9}, {-5, 9}, {-9, 5}, {-9, -5}, {-5, -9}, {5, -9}}}};
  for (const Scenario& scenario : {Scenario(), outlined, awkward_junction(false), awkward_junction(true)}) {
    const std::vector<Point> before = fixed_points(scenario.intersection);
    const std::vector<Screened> list = shortlist_of(scenario);
    EXPECT_NE(note_on_gates(scenario.intersection, list.front().intersection), "");
    EXPECT_TRUE(list.back().is_given);
    for (const Screened& one : list) {
      const Scenario designed = on_intersection(scenario, one.intersection);
      EXPECT_NO_THROW(check_settings(designed));
      EXPECT_EQ(traffic_of(designed).volumes, traffic_of(scenario).volumes);
      const std::vector<Point> after = fixed_points(one.intersection);
      ASSERT_EQ(after.size(), before.size());
      for (std::size_t index = 0; index < after.size(); ++index) EXPECT_LT(norm(after[index] - before[index]), 1e-9);
    }
  }
}

TEST(BestSignalScreening, PaintsALeftTurnLaneOnThePlainCross) {
  const Scenario scenario;
  const Intersection best = shortlist_of(scenario).front().intersection;
  EXPECT_THAT(description_of(on_intersection(scenario, best), SignalPolicy::webster),
              HasSubstr("S, E, N, W: 2 lanes in (right/through, left) and 1 out, 3.33 m wide"));
  EXPECT_THAT(note_on_gates(scenario.intersection, best), HasSubstr("8 lanes in and 4 out"));
  EXPECT_EQ(note_on_gates(scenario.intersection, scenario.intersection), "");
}

TEST(BestSignalScreening, KeepsTheClearancesOfTheScenariosPhases) {
  Scenario scenario;
  scenario.intersection.phases = {{.green = {{"S", "N"}, {"N", "S"}}, .yellow = 4.5, .all_red = 2.0},
                                  {.green = {{"E", "W"}, {"W", "E"}}, .yellow = 3.5, .all_red = 1.5}};
  for (const Screened& one : shortlist_of(scenario)) {
    for (const Phase& phase : one.intersection.phases) {
      for (const Way& way : phase.green) {
        if (way == Way{"S", "N"} || way == Way{"S", "W"}) {
          EXPECT_EQ(phase.yellow, 4.5);
        } else if (way == Way{"E", "W"}) {
          EXPECT_EQ(phase.all_red, 1.5);
        }
      }
    }
  }
}

}  // namespace
}  // namespace lanefree::best_signal::layout_test
