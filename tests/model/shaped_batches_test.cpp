#include <gtest/gtest.h>

#include "model/batch_recipe.hpp"
#include "model/batches.hpp"
#include "model/check.hpp"
#include "model/road_shape.hpp"
#include "support/input_error.hpp"
#include "support/roads.hpp"

namespace lanefree::testing {
namespace {

Scenario fullest(Scenario scenario) {
  scenario.batch = fitted_recipe(scenario, {});
  return with_vehicles(scenario, most_vehicles(scenario));
}

Way way_taken(const Road& road, const Vehicle& vehicle) {
  const auto leg = [&](const Pose& pose) {
    return road.legs().at(road.place_of(position(pose)).value_or(LegPlace{-1}).leg).name;
  };
  return {leg(vehicle.start), leg(vehicle.goal)};
}

void expect_moved(const Scenario& original, const Intersection& road, const std::function<Point(Point)>& move) {
  const Scenario image = fullest({.intersection = road});
  ASSERT_EQ(image.vehicles.size(), original.vehicles.size());
  for (std::size_t i = 0; i < image.vehicles.size(); ++i) {
    EXPECT_EQ(image.vehicles[i].id, original.vehicles[i].id);
    ASSERT_LT(norm(position(image.vehicles[i].start) - move(position(original.vehicles[i].start))), 1e-5);
    ASSERT_LT(norm(position(image.vehicles[i].goal) - move(position(original.vehicles[i].goal))), 1e-5);
  }
}

TEST(ShapedBatches, AreSoundAndKeepToTheMovements) {
  Random random(3);
  for (int trial = 0; trial < 60; ++trial) {
    Intersection shape = random_road(random);
    if (shape.legs[2].lanes_out > 0) shape.banned = {{"A", "B"}};
    const Scenario batch = fullest({.intersection = shape});
    ASSERT_EQ(input_error([&] { check_scenario(batch); }), "no error") << trial;
    EXPECT_GE(batch.vehicles.size(), 6U);
    const Road road(shape);
    for (const Vehicle& vehicle : batch.vehicles) ASSERT_TRUE(road.find_movement(way_taken(road, vehicle))) << trial;
  }
}

TEST(ShapedBatches, MirrorAndRotateWithTheirRoad) {
  Random random(5);
  Intersection cross;
  list_cross_legs(cross);
  EXPECT_EQ(fullest({.intersection = cross}).vehicles, fullest({}).vehicles);
  for (int trial = 0; trial < 30; ++trial) {
    const Intersection road = trial == 0 ? cross : random_road(random);
    const Scenario original = fullest({.intersection = road});
    const double angle = random.uniform(0, 6);
    expect_moved(original, mirrored(road), [](Point point) { return mirrored(point); });
    expect_moved(original, rotated(road, angle), [&](Point point) { return rotated(point, angle); });
  }
}

TEST(ShapedBatches, FollowTheDemand) {
  const Demand demand{.movements = {{{"E", "W"}, 500}, {{"W", "E"}, 300}, {{"S", "W"}, 100}, {{"E", "S"}, 100}}};
  const Scenario batch = fullest({.intersection = tee(), .demand = demand});
  const Road road(tee());
  ASSERT_GE(batch.vehicles.size(), 10U);
  for (const MovementVolume& movement : demand.movements) {
    const auto takes = [&](const Vehicle& vehicle) { return way_taken(road, vehicle) == movement.way; };
    EXPECT_NEAR(std::ranges::count_if(batch.vehicles, takes), batch.vehicles.size() * movement.volume / 1000, 1);
  }
}

TEST(ShapedBatches, LeaveRoomForTheTimeGap) {
  const Scenario batch = fullest({.safety = {.time_gap = 0.3}});
  EXPECT_NEAR(batch.vehicles[0].start.y - batch.vehicles[4].start.y, 6.4 + 3 + 0.52, 1e-6);
}

}  // namespace
}  // namespace lanefree::testing
