#include <gmock/gmock.h>

#include <numbers>

#include "ceiling/batch_ceiling.hpp"
#include "ceiling/flow_ceiling.hpp"
#include "ceiling/programme.hpp"
#include "ceiling/shortest_path.hpp"
#include "geometry/polygon.hpp"
#include "model/dynamics.hpp"
#include "support/roads.hpp"

namespace lanefree::ceiling {
namespace {

using std::numbers::pi;
using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::Ge;
using ::testing::HasSubstr;
using ::testing::Le;

constexpr double top_speed = 13.9 * 1.01;                            // m/s that the verifier passes
constexpr double car_headway = 0.5 + (1 + 4.5) / top_speed - 0.005;  // s

Ceiling ceiling_of(const Scenario& scenario, Family family) {
  return flow_ceiling(scenario, family).value_or(Ceiling{});
}

TEST(Programme, SplitsACommodityBetweenItsChoices) {
  // Half must take the first resource at 2 s each. The rest take that at 1 s, or the second at 4 s: 900 an hour.
  const Bound bound =
      greatest_flow({{0.5, {0}}, {0.5, {1, 2}}}, {{{0, 2.0}, {1, 1.0}}, {{2, 4.0}}, {{0, 0.1}}}).value_or(Bound{});
  EXPECT_NEAR(bound.flow, (3600 + 900) / 1.5, 1e-6);
  EXPECT_THAT(bound.binding, ElementsAre(0, 1));
}

TEST(Programme, HasNoBoundIfEveryCommodityHasAFreeChoice) {
  EXPECT_FALSE(greatest_flow({{1.0, {0, 1}}}, {{{0, 2.0}}}));
}

TEST(FlowCeiling, OfTheDefaultCrossIsThatOfFourGates) {
  for (const Family family : {Family::lane_free, Family::user, Family::lanes}) {
    EXPECT_NEAR(ceiling_of({}, family).flow, 4 * 3600 / car_headway, 0.1);
  }
}

TEST(FlowCeiling, IsNoneForHumanDriversOrNoTraffic) {
  for (const Family family : {Family::signal, Family::priority, Family::mixed}) EXPECT_FALSE(flow_ceiling({}, family));
  Scenario empty;
  empty.demand.volume = 0;
  EXPECT_FALSE(flow_ceiling(empty, Family::lanes));
}

TEST(FlowCeiling, NamesTheExitThatTwoMovementsShare) {
  Scenario scenario;
  scenario.demand.movements = {{{"S", "N"}, 300}, {{"E", "N"}, 300}, {{"N", "S"}, 200}};
  const Ceiling ceiling = ceiling_of(scenario, Family::lane_free);
  EXPECT_NEAR(ceiling.flow, 3600 / car_headway / 0.75, 0.1);
  EXPECT_EQ(ceiling.reason, "Set by the headway at the exit gate of leg N.");
}

TEST(FlowCeiling, ChargesEachTypeItsOwnLengthAndSpeed) {
  Scenario scenario;
  scenario.types["bus"] = testing::long_bus;
  scenario.types["bus"].max_speed = 10;
  scenario.demand.mix["bus"] = 0.2;
  const double bus_headway = 0.5 + (1 + 6.1) / 10.1 + 6.1 / top_speed - 0.005;
  EXPECT_NEAR(ceiling_of(scenario, Family::lane_free).flow, 4 * 3600 / (0.8 * car_headway + 0.2 * bus_headway), 0.1);
}

TEST(FlowCeiling, InLanesATurnHasOnlyTheLaneThatServesIt) {
  Scenario scenario{.intersection = {.lanes = 2}};
  scenario.demand.movements = {{{"S", "W"}, 100}};
  const Ceiling any = ceiling_of(scenario, Family::lane_free);
  EXPECT_NEAR(any.flow, 2 * 3600 / car_headway, 0.1);
  EXPECT_THAT(any.reason, HasSubstr("the 2 entry gates of leg S"));
  const Ceiling in_lanes = ceiling_of(scenario, Family::lanes);
  EXPECT_NEAR(in_lanes.flow, 3600 / car_headway, 0.1);
  EXPECT_THAT(in_lanes.reason, HasSubstr("leg S, lane 1"));
}

TEST(FlowCeiling, InLanesTwoCrossingStreamsShareOnePoint) {
  Scenario scenario{.safety = {.time_gap = 0.5}};
  scenario.demand.movements = {{{"S", "N"}, 100}, {{"W", "E"}, 100}};
  const Ceiling ceiling = ceiling_of(scenario, Family::lanes);
  // A car's length and the margin, less the path's tolerance at each end, and less up to one cell of 0.2 m.
  const double metres = 4.5 + 0.095 - 2 * 0.102;
  EXPECT_THAT(3600 / ceiling.flow, AllOf(Le(0.5 + metres / top_speed), Ge(0.5 + (metres - 0.21) / top_speed)));
  EXPECT_THAT(ceiling.reason, AllOf(HasSubstr("conflict point"), HasSubstr("NBT"), HasSubstr("EBT")));
}

TEST(ShortestPath, GoesRoundABlockOnTangentsAndArcs) {
  const auto square = rectangle({}, 2, 2);
  const std::vector<Polygon> block = {{square.begin(), square.end()}};
  // From (-5, 0) to a circle of 0.5 m round the corner (-1, 1), along the top, and down again.
  const double exact = 2 * (std::sqrt(17 - 0.25) + 0.5 * (std::atan(0.25) + std::asin(0.5 / std::sqrt(17.0))) + 1);
  EXPECT_THAT(shortest_path_bound({-5, 0}, {5, 0}, block, 0.5), AllOf(Le(exact), Ge(exact - 0.01)));
  EXPECT_EQ(shortest_path_bound({-5, 2}, {5, 2}, block, 0.5), 10);
}

TEST(BatchCeiling, IsTheTimeBoundOnAStraightWay) {
  const Scenario batch{.vehicles = {{.id = "A", .start = {2.5, -20, pi / 2}, .goal = {2.5, 30, pi / 2}}}};
  const BatchCeiling ceiling = batch_ceiling(batch);
  EXPECT_EQ(ceiling.crossing_time, time_bound(batch));
  EXPECT_NEAR(ceiling.within_tolerances, (std::sqrt(100 + 6 * 49.9) - 10) / 3, 1e-5);
  EXPECT_EQ(ceiling.reason, "Set by A, which has at least 50.0 m to go.");
}

TEST(BatchCeiling, SendsATurnRoundTheKerb) {
  const Scenario batch{.vehicles = {{.id = "A", .start = {2.5, -40, pi / 2}, .goal = {40, -2.5, 0}}}};
  // Two tangents to a circle of 1 m round the corner at (5, -5), and the arc between them.
  const double apart = std::hypot(2.5, 35);
  const double way = 2 * std::sqrt(apart * apart - 1) + pi / 2 - 2 * std::atan(2.5 / 35) + 2 * std::asin(1 / apart);
  const double exact = dash_time({}, 10, way);
  EXPECT_THAT(batch_ceiling(batch).crossing_time, AllOf(Le(exact), Ge(exact - 0.001), Ge(time_bound(batch) + 0.5)));
}

TEST(BatchCeiling, AllowsForTheYawRate) {
  const Scenario batch{.vehicles = {{.id = "A", .start = {2.5, -2, pi / 2}, .goal = {-2.5, -2, -pi / 2}}}};
  EXPECT_NEAR(batch_ceiling(batch).crossing_time, pi / 0.7, 1e-9);
}

}  // namespace
}  // namespace lanefree::ceiling
