#include "model/batches.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "base/random.hpp"
#include "geometry/vector.hpp"
#include "model/check.hpp"
#include "model/road.hpp"
#include "support/input_error.hpp"

namespace lanefree::testing {
namespace {

Scenario recipe(const Batch& batch) {
  Scenario scenario{.batch = batch};
  scenario.types["bus"] = {.length = 12, .width = 2.55};
  scenario.types["pod"] = {.length = 2.5, .width = 1.2};
  return scenario;
}

Turn turn_of(const Scenario& scenario, const Vehicle& vehicle) {
  const Road road(scenario.intersection);
  const auto leg = [&](const Pose& pose) { return road.place_of(position(pose)).value_or(LegPlace{}).leg; };
  return road.movements().at(road.find_movement(leg(vehicle.start), leg(vehicle.goal)).value_or(-1)).turn;
}

long count_turns(const Scenario& scenario, Turn turn) {
  return std::ranges::count_if(scenario.vehicles, [&](const Vehicle& one) { return turn_of(scenario, one) == turn; });
}

double from_centre(const Pose& pose) { return std::abs(dot(position(pose), direction(pose.heading))); }

Scenario full_batch(const Scenario& scenario) { return with_vehicles(scenario, most_vehicles(scenario)); }

TEST(Batches, FillsArmsInTurnAndRowsFromTheFront) {
  const Scenario batch = with_vehicles(recipe({}), 24);
  EXPECT_FALSE(batch.batch);
  for (int i = 0; i < 24; ++i) {
    const Vehicle& vehicle = batch.vehicles[i];
    const int row = i / 4;
    EXPECT_EQ(vehicle.id, "SENW"[i % 4] + std::to_string(row + 1));
    EXPECT_NEAR(from_centre(vehicle.start), 20 + 6.4 * row, 1e-9);
    EXPECT_NEAR(from_centre(vehicle.start) + from_centre(vehicle.goal), 72, 1e-9);
    for (const Pose& pose : {vehicle.start, vehicle.goal}) {  // in the middle of the right-hand lane
      EXPECT_NEAR(cross(position(pose), direction(pose.heading)), 2.5, 1e-9);
    }
  }
}

TEST(Batches, NestExactlySaveWhereTheyGoTwoAbreast) {
  const Scenario scenario = recipe({});
  ASSERT_EQ(most_vehicles(scenario), 48);
  for (int count = 1; count < 48; ++count) {
    const Scenario fewer = with_vehicles(scenario, count);
    const Scenario more = with_vehicles(scenario, count + 1);
    for (int i = 0; i < count; ++i) {
      const Vehicle& before = fewer.vehicles[i];
      const Vehicle& after = more.vehicles[i];
      ASSERT_EQ(before == after, count != 24) << count;
      ASSERT_EQ(before.id, after.id);
      ASSERT_EQ(turn_of(fewer, before), turn_of(more, after));
      ASSERT_NEAR(norm(position(before.start) - position(after.start)), count == 24 ? 1.25 : 0, 1e-9);
    }
  }
}

TEST(Batches, TrackTheTurningShares) {
  for (int left = 0; left <= 10; ++left) {
    for (int right = 0; left + right <= 10; ++right) {
      const Scenario batch = full_batch(recipe({.left_share = left / 10.0, .right_share = right / 10.0}));
      const auto count = static_cast<double>(batch.vehicles.size());
      EXPECT_GE(count, 47);
      EXPECT_NEAR(count_turns(batch, Turn::left), count * left / 10, left == 0 && right > 0 ? 0 : 3);
      EXPECT_NEAR(count_turns(batch, Turn::right), count * right / 10, right == 0 && left > 0 ? 0 : 3);
    }
  }
}

TEST(Batches, AlwaysHaveATurn) {
  const Scenario straight = full_batch(recipe({.left_share = 0, .right_share = 0}));
  EXPECT_NE(turn_of(straight, straight.vehicles[0]), Turn::through);
  EXPECT_EQ(count_turns(straight, Turn::through), std::ssize(straight.vehicles) - 1);
  EXPECT_EQ(count_turns(full_batch(recipe({.left_share = 1, .right_share = 0})), Turn::left), 48);
}

TEST(Batches, TheFirstJourneyGoesStraightAndTheSecondTurns) {
  for (int seed = 0; seed < 20; ++seed) {
    const Scenario batch = with_vehicles(recipe({.first_journey = 75, .seed = seed}), 2);
    EXPECT_EQ(position(batch.vehicles[0].goal), (Point{2.5, 55}));
    EXPECT_NE(turn_of(batch, batch.vehicles[1]), Turn::through);
  }
  Scenario blocked = recipe({.first_journey = 75});
  blocked.obstacles = {{{2, 54}, {3, 54}, {3, 56}}};
  EXPECT_TRUE(input_error([&] { most_vehicles(blocked); }).starts_with("batch.first_journey = 75: an obstacle"));
}

TEST(Batches, TheSeedPicksTheRoutes) {
  EXPECT_EQ(full_batch(recipe({.seed = 5})), full_batch(recipe({.seed = 5})));
  EXPECT_NE(full_batch(recipe({.seed = 5})), full_batch(recipe({.seed = 6})));
}

TEST(Batches, MixTypesByTheirShares) {
  const Batch batch{.farthest_start = 250, .journey_length = 300, .mix = {{"bus", 0.1}, {"pod", 0.3}}};
  Scenario scenario = recipe(batch);
  scenario.intersection.arm_length = 300;
  const std::vector<Vehicle> vehicles = with_vehicles(scenario, 60).vehicles;
  EXPECT_NEAR(std::ranges::count(vehicles, "bus", &Vehicle::type), 6, 1);
  EXPECT_NEAR(std::ranges::count(vehicles, "pod", &Vehicle::type), 18, 1);
}

TEST(Batches, SkipPlacesUnderAnObstacle) {
  Scenario scenario = recipe({});
  scenario.obstacles = {{{0.5, -21}, {5, -21}, {5, -19}, {0.5, -19}}};
  EXPECT_EQ(most_vehicles(scenario), 46);
  EXPECT_EQ(with_vehicles(scenario, 1).vehicles[0].id, "E1");
}

TEST(Batches, RandomRecipesGiveSoundScenarios) {
  Random random(4);
  for (int trial = 0; trial < 150; ++trial) {
    const double left = random.uniform();
    Batch batch{.left_share = left,
                .right_share = random.uniform(0, 1 - left),
                .nearest_start = random.uniform(28, 35),
                .farthest_start = random.uniform(35, 70),
                .gap = random.uniform(0.5, 3),
                .journey_length = random.uniform(65, 100),
                .seed = trial};
    if (trial % 2 == 0) batch.mix = {{"bus", random.uniform(0, 0.4)}, {"pod", random.uniform(0, 0.6)}};
    if (trial % 5 == 0) batch.first_journey = batch.journey_length + random.uniform(0, 10);
    Scenario scenario = recipe(batch);
    scenario.intersection = {random.uniform(35, 60), random.uniform(3.6, 7), 1 + trial % 3};
    scenario.safety = {random.uniform(0, 0.5), random.uniform(0, 0.5)};
    const Point island{random.uniform(-60, 60), random.uniform(-6, 6)};
    scenario.obstacles = {{island, island + Point{3, 0}, island + Point{0, 1}}};
    const int most = most_vehicles(scenario);
    for (const int count : {most, 1 + static_cast<int>(random.index(most))}) {
      ASSERT_EQ(input_error([&] { check_scenario(with_vehicles(scenario, count)); }), "no error") << trial;
    }
  }
}

TEST(Batches, StopWhereTheArmsAreFull) {
  EXPECT_TRUE(
      input_error([] { with_vehicles(recipe({}), 49); }).starts_with("batch.vehicles = 49: the start zone holds 48"));
  Scenario cramped = recipe({});
  cramped.intersection = {.arm_length = 30, .lane_width = 3.5};  // three rows, in single file
  EXPECT_EQ(most_vehicles(cramped), 12);
}

TEST(Batches, OfListedVehiclesAreTheFirstFew) {
  const Scenario listed = with_vehicles(recipe({}), 7);
  EXPECT_EQ(most_vehicles(listed), 7);
  EXPECT_EQ(with_vehicles(listed, 3), with_vehicles(recipe({}), 3));
  EXPECT_THROW(with_vehicles(listed, 8), InputError);
  EXPECT_THROW(with_vehicles(listed, 0), InputError);
}

TEST(Batch, IsTwoAbreastOnlyWithRoomToSteer) {
  const auto most_in = [](double lane_width) {
    return most_vehicles({.intersection = {.lane_width = lane_width}, .batch = Batch{}});
  };
  EXPECT_EQ(most_in(4.0), most_in(3.0));  // two cars and their margins fill 4 m exactly
  EXPECT_GT(most_in(4.3), most_in(4.0));
}

}  // namespace
}  // namespace lanefree::testing
