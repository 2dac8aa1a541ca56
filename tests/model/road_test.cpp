#include "model/road.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "geometry/polygon.hpp"
#include "model/lane_path.hpp"
#include "model/road_shape.hpp"
#include "support/input_error.hpp"
#include "support/roads.hpp"

namespace lanefree::testing {
namespace {

std::string links_of(const Intersection& intersection, const std::string& leg) {
  const Road road(intersection);
  std::string text;
  for (const RoadLink& link : road.links()) {
    if (road.way_of(link.movement).from != leg) continue;
    text += road.movements()[link.movement].name + std::to_string(link.from_lane) + std::to_string(link.to_lane) + ' ';
  }
  return text;
}

double kerb_gap(const std::vector<Polygon>& polygons, const Pose& pose, double length, double width) {
  double least = INFINITY;
  for (const Polygon& kerb : polygons) least = std::min(least, signed_distance(rectangle(pose, length, width), kerb));
  return least;
}

double kerb_gap(const std::vector<Polygon>& polygons, Point point) {
  return kerb_gap(polygons, {point.x, point.y, 0}, 1e-4, 1e-4);
}

double tightest_radius(const LanePath& path) {
  double curvature = 0.0;
  for (const LanePath::Piece& piece : path.pieces) curvature = std::max(curvature, std::abs(piece.curvature));
  return 1 / curvature;
}

TEST(Roads, NorthboundArrivesFromTheSouth) {
  const Road road({});
  EXPECT_EQ(road.way_of(2), (Way{"S", "W"}));
  EXPECT_EQ(road.incoming(0, 0, 15), (Pose{2.5, -20, std::numbers::pi / 2}));
  EXPECT_EQ(road.outgoing(1, 0, 0), (Pose{5, -2.5, 0}));
  EXPECT_EQ(Road({.left_hand = true}).incoming(0, 0, 15).x, -2.5);
  const LegPlace place = road.place_of({-20, 2.5}).value_or(LegPlace{});
  EXPECT_EQ(std::tuple(place.leg, place.distance), std::tuple(3, 15));
  EXPECT_FALSE(road.place_of({1, 1}));
  EXPECT_FALSE(road.place_of({20, 20}));
}

TEST(Roads, LanesAreLinkedAsUsual) {
  EXPECT_EQ(links_of({.lanes = 2}, "S"), "NBR00 NBT00 NBT11 NBL11 ");
  EXPECT_EQ(links_of({.lanes = 2, .left_hand = true}, "S"), "NBL00 NBT00 NBT11 NBR11 ");
  EXPECT_EQ(links_of({.banned = {{"S", "W"}}}, "S"), "NBR00 NBT00 ");
  EXPECT_EQ(links_of(tee(), "E"), "WBT00 WBL10 ");
  const Intersection connected{.lanes = 2, .connections = {{{"S", "W"}, 1, 0}}};
  EXPECT_EQ(links_of(connected, "S"), "NBL10 ");
  EXPECT_EQ(links_of(connected, "N"), "SBR00 SBT00 SBT11 SBL11 ");
}

TEST(Roads, MovementsGoByLegsWhereTheCompassIsNotEnough) {
  Intersection five = tee();
  five.legs.push_back({.name = "NE", .direction = 1});
  five.legs.push_back({.name = "NW", .direction = 2, .lanes_in = 0});
  EXPECT_EQ(links_of(five, "S"), "S-E00 S-NE00 S-NW00 S-W00 ");
  EXPECT_EQ(links_of(five, "NW"), "");
}

TEST(Roads, ARadiusCutsTheCornerAndMovesTheStopLine) {
  const Scenario scenario{.intersection = {.kerb_radius = 10}};
  EXPECT_NEAR(Road(scenario.intersection).legs()[0].setback, 15, 1e-9);
  EXPECT_EQ(kerbs(scenario).size(), 4U);
  EXPECT_NEAR(kerb_gap(kerbs(scenario), {5, 5}), 10 * (std::numbers::sqrt2 - 1), 1e-3);
}

TEST(Roads, AnOutlineNeedNotBeConvex) {
  Scenario scenario;
  scenario.intersection.outline = {{5, -12}, {6, -6}, {12, -5}, {12, 5}, {12, 9}, {5, 9}, {-5, 9}, {-5, -12}};
  EXPECT_EQ(Road(scenario.intersection).legs()[0].setback, 12);
  const std::vector<Polygon> polygons = kerbs(scenario);
  EXPECT_NEAR(kerb_gap(polygons, {10, 8}), 1, 1e-3);
  EXPECT_LT(kerb_gap(polygons, {7, -7}), 0);
  EXPECT_LT(kerb_gap(polygons, {13, 8}), 0);
}

TEST(Roads, AnOutlineCannotReachPastTheRoadsEnd) {
  Scenario scenario;
  scenario.intersection.outline = {{10, -5}, {10, 7}, {210, 190}, {190, 210}, {7, 10}, {-5, 10}, {-5, -5}};
  EXPECT_TRUE(input_error([&] { kerbs(scenario); }).starts_with("intersection.outline: the paved area reaches past"));
  scenario.intersection.arm_length = 200;
  EXPECT_LT(kerb_gap(kerbs(scenario), {60, 20}), 0);
}

TEST(Roads, KerbsLineEveryLegAndLeaveNoWayRound) {
  Random random(1);
  for (int trial = 0; trial < 100; ++trial) {
    const Scenario scenario{.intersection = random_road(random)};
    const Road road(scenario.intersection);
    const std::vector<Polygon> polygons = kerbs(scenario);
    ASSERT_LE(polygons.size(), 3 * road.legs().size());
    for (const Polygon& kerb : polygons) ASSERT_TRUE(is_convex(kerb) && signed_area(kerb) > 0) << trial;
    const double widest = std::ranges::max(road.legs(), {}, &Leg::setback).setback;
    for (int sample = 0; sample < 100; ++sample) {
      const Point point = random.uniform(widest + 20, road_reach(road.legs())) * direction(random.uniform(0, 7));
      const double gap = kerb_gap(polygons, point);
      ASSERT_TRUE(std::abs(gap) < 0.01 || (gap > 0) == road.place_of(point).has_value()) << trial;
    }
  }
}

TEST(Roads, NonsenseIsRefused) {
  const auto refusal = [](const auto& change) {
    Intersection road = tee();
    change(road);
    const std::string message = input_error([&] { Road{road}; });
    return message.substr(0, message.find(':'));
  };
  EXPECT_EQ(refusal([](Intersection& road) { road.legs.pop_back(); }), "legs");
  EXPECT_EQ(refusal([](Intersection& road) { road.legs[0].direction = 0; }), "legs");
  EXPECT_EQ(refusal([](Intersection& road) { road.legs[0].setback = 1; }), "legs.S.setback = 1");
  EXPECT_EQ(refusal([](Intersection& road) { road.legs[1].lanes_out = 0; }), "legs.E.median = 2");
  EXPECT_EQ(refusal([](Intersection& road) { road.banned = {{"S", "E"}, {"S", "W"}}; }), "legs.S");
  EXPECT_EQ(refusal([](Intersection& road) { road.connections = {{{"S", "E"}, 1, 0}}; }), "connections.S-E");
  EXPECT_EQ(refusal([](Intersection& road) { road.outline = {{0, 0}, {1, 0}, {0, 1}}; }), "intersection.outline");
}

TEST(LanePaths, OnThePlainCrossUseUpTheLane) {
  const Road road({});
  const auto path = [&](int link) { return lane_path({}, road, road.links()[link], {}); };
  EXPECT_NEAR(tightest_radius(path(0)), 2.5 + 1.5 * (1 + std::numbers::sqrt2), 1e-9);
  EXPECT_EQ(path(1).length(), 110);
  EXPECT_NEAR(tightest_radius(path(2)), 9 + std::sqrt(19.5), 1e-9);
  EXPECT_EQ(path(1).pose_at(-5).y, -60);
  EXPECT_EQ(cornering_speed({}, -1 / 25.0), 10);
}

TEST(LanePaths, JoinTheirLanesClearOfTheKerbs) {
  Random random(2);
  for (int trial = 0; trial < 6; ++trial) {
    const Scenario scenario{.intersection = random_road(random)};
    const Scenario image{.intersection = mirrored(scenario.intersection)};
    const Road road(scenario.intersection);
    const Road image_road(image.intersection);
    const std::vector<Polygon> polygons = kerbs(scenario);
    for (const RoadLink& link : road.links()) {
      const LanePath path = lane_path(scenario, road, link, {});
      const int to = road.movements()[link.movement].to;
      const Pose end = road.outgoing(to, link.to_lane, road.legs()[to].length);
      ASSERT_LT(norm(position(path.pose_at(path.length())) - position(end)), 1e-5);
      ASSERT_NEAR(wrap_angle(path.pose_at(path.length()).heading - end.heading), 0, 1e-6);
      ASSERT_GT(tightest_radius(path), 4);
      for (int step = 0; step < path.length(); ++step) {
        ASSERT_GT(kerb_gap(polygons, path.pose_at(step), 4.5, 1.8), 0.25) << trial << ' ' << link.movement;
      }
      if (trial > 0) continue;
      const RoadLink twin{image_road.find_movement(road.way_of(link.movement)).value_or(0), link.from_lane,
                          link.to_lane};
      ASSERT_NEAR(lane_path(image, image_road, twin, {}).length(), path.length(), 1e-6);
    }
  }
}

}  // namespace
}  // namespace lanefree::testing
