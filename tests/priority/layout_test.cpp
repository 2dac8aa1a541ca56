#include <gmock/gmock.h>

#include <cmath>

#include "control/priority/land.hpp"
#include "lanefree/error.hpp"
#include "model/arrivals.hpp"
#include "signal/fixtures.hpp"
#include "signal/logic/roundabout_lanes.hpp"
#include "signal/logic/shared_stretch.hpp"
#include "signal/logic/two_way_stop.hpp"

namespace lanefree::testing::priority_layout {
namespace {

using namespace signals;
using ::testing::ElementsAre;

std::array<int, 2> major_of(const Intersection& intersection, std::vector<MovementVolume> volumes) {
  const Scenario scenario{.intersection = intersection, .demand = {.movements = std::move(volumes)}};
  const Road road(intersection);
  return major_road(road, demand_rates(scenario, road));
}

TEST(TwoWayStopLayout, TheMajorRoadIsTheBusiestFacingPair) {
  EXPECT_THAT(major_of({}, {{{"S", "N"}, 500}, {{"E", "W"}, 300}, {{"W", "N"}, 300}}), ElementsAre(east, west));
  EXPECT_THAT(major_of(star({0, 90, 180}), {{{"B", "A"}, 900}, {{"A", "C"}, 100}}), ElementsAre(0, 2));
  EXPECT_THAT(major_of(star({0, 120, 240}), {{{"B", "A"}, 900}, {{"C", "A"}, 100}}), ElementsAre(1, 2));
}

TEST(TwoWayStopLayout, MovementsHaveTheManualsRanksAndHeadways) {
  const Junction junction = phased_junction({}, {.policy = SignalPolicy::two_way_stop, .major_road = {east, west}});
  const auto link = [&](const char* name) { return junction.links_of(movement_named(junction.road, name)).front(); };
  const Aspects& shown = junction.layout.phases.at(0).aspects;
  EXPECT_EQ(shown[link("EBT")], Aspect::green);
  EXPECT_EQ(shown[link("WBR")], Aspect::green);
  EXPECT_EQ(shown[link("WBL")], Aspect::give_way);
  EXPECT_EQ(shown[link("NBR")], Aspect::red);
  EXPECT_DOUBLE_EQ(junction.geometry.links[link("NBR")].headways.critical, 6.2);
  EXPECT_DOUBLE_EQ(junction.geometry.links[link("SBT")].headways.follow_up, 4.0);
  EXPECT_DOUBLE_EQ(junction.geometry.links[link("SBL")].headways.critical, 7.1);
  EXPECT_NEAR(minor_headways(Rank::across, 2, true).critical, 6.8, 1e-9);
}

std::vector<std::string> movements_in(const Road& road, int leg, int lane) {
  std::vector<std::string> names;
  for (const RoadLink& link : road.links()) {
    const RoadMovement& movement = road.movements()[link.movement];
    if (movement.from == leg && link.from_lane == lane) names.push_back(movement.name);
  }
  return names;
}

TEST(RoundaboutLayout, EntriesHaveTwoLanesAtMostAndShareTheirTrafficEvenly) {
  const Scenario given{.intersection = {.lanes = 3},
                       .demand = {.movements = {{{"S", "N"}, 600}, {{"E", "S"}, 600}, {{"E", "W"}, 100}}}};
  const Scenario own = with_roundabout_lanes(given);
  const Road road(own.intersection);
  EXPECT_EQ(demand_rates(own, road), demand_rates(given, Road(given.intersection)));
  EXPECT_THAT(movements_in(road, south, 0), ElementsAre());
  EXPECT_THAT(movements_in(road, south, 1), ElementsAre("NBR", "NBT"));
  EXPECT_THAT(movements_in(road, south, 2), ElementsAre("NBT", "NBL"));
  EXPECT_THAT(movements_in(road, east, 1), ElementsAre("WBR", "WBT", "WBL"));
  EXPECT_THAT(movements_in(road, east, 2), ElementsAre("WBL"));
}

TEST(RoundaboutLayout, TheRingGrowsUntilItsLegsFit) {
  EXPECT_EQ(roundabout_for({}).ring.outer_radius, 18);
  EXPECT_EQ(roundabout_for({.intersection = {.lanes = 2}}).ring.outer_radius, 25);
  // An entry and the next exit take asin(16.75 / (r + 15)) + asin(21.75 / (r + 20)) + 1 / r, which is 60° at r = 22.5.
  EXPECT_EQ(roundabout_for({.intersection = star({0, 60, 120, 180, 240, 300})}).ring.outer_radius, 25.5);
  EXPECT_THROW(roundabout_for({.intersection = star({0, 25, 180})}), InputError);
}

TEST(RoundaboutLayout, PathsAreSmoothAndGoRoundTheIslandOnTheRightSide) {
  for (const bool left_hand : {false, true}) {
    Scenario scenario{.intersection = star({0, 75, 160, 215, 290}, 2)};
    scenario.intersection.left_hand = left_hand;
    const Roundabout made = roundabout_for(scenario);
    for (const LinkGeometry& link : made.geometry.links) {
      Point heading = link.ahead;
      for (std::size_t end = 1; end < link.path.size(); ++end) {
        const Point piece = link.path[end] - link.path[end - 1];
        EXPECT_GT(dot(heading, piece) / norm(piece), std::cos(0.1));
        EXPECT_GT(norm(link.path[end]), made.ring.island_radius() + 2);
        EXPECT_EQ(cross(link.path[end], piece) < 0, left_hand);
        heading = 1 / norm(piece) * piece;
      }
      EXPECT_GT(dot(heading, link.onward), std::cos(0.1));
    }
  }
}

TEST(RoundaboutLayout, LandIsWhatLiesBeyondTheKerbs) {
  // The plain cross's corners are 5 m from both axes. Each has r²·(π/4 − asin(5/r)) − 5·√(r² − 25) + 25 of the circle.
  const Scenario scenario;
  Roundabout made = roundabout_for(scenario);
  const priority::LandTaken land = priority::land_taken(scenario, made);
  const double corners = 4 * (324 * (std::numbers::pi / 4 - std::asin(5 / 18.0)) - 5 * std::sqrt(299.0) + 25);
  EXPECT_NEAR(land.paved_diameter, 10 * std::numbers::sqrt2, 1e-6);
  EXPECT_GT(land.area, corners + 20);
  std::erase_if(made.edges, [&](const RingEdge& edge) { return edge.radius != made.ring.radius(0); });
  EXPECT_NEAR(priority::land_taken(scenario, made).area, corners, 0.02 * corners);
}

TEST(SharedStretch, AFollowerKeepsOutUntilTheLeaderHasReallyGone) {
  const std::vector<ConflictArea> stretches = shared_stretches({{10, 20, 30}, {10.5, 20, 29}, {50, 2, 8}});
  ASSERT_EQ(stretches.size(), 2U);
  EXPECT_EQ(limit_behind(stretches[0], 29.5), 9.5);
  EXPECT_TRUE(std::isinf(limit_behind(stretches[0], 31)));
  // The leader could not stop within the crossing, but is there for another second.
  const signals::RoadUser leader{.position = 21, .speed = 10, .performance = {.deceleration = 3}};
  const auto speed_at = [&](double position) {
    return speed_behind(stretches[0], {.position = position, .performance = {.deceleration = 3}}, leader, 0.2);
  };
  EXPECT_EQ(speed_at(9.5), 0);
  EXPECT_NEAR(speed_at(-0.5), (10 + 1.5 * 0.7 * 0.7) / 1.1, 1e-9);
}

}  // namespace
}  // namespace lanefree::testing::priority_layout
