#include "study/sweep/plan_pool.hpp"

#include <gtest/gtest.h>

#include "lanefree/io.hpp"
#include "model/field.hpp"
#include "study/fakes.hpp"
#include "support/files.hpp"

namespace lanefree::testing {
namespace {

/// The plan on offer takes 4 s, reaches 20 m/s at 2.5 m/s², and keeps 1.2 m between cars and 1.1 m from the kerb.
class PoolTest : public ::testing::Test {
 protected:
  static Scenario changed(const std::string& key, double value) {
    Scenario scenario = three_abreast();
    set_field(find_field(scenario, key), key, value);
    return scenario;
  }

  bool taken(const Scenario& target, const Scenario& source = three_abreast(), Crossing own = {}) const {
    save_plan(plan_, folder_ / "plan.json");
    const PlanPool pool({make_offer(source, folder_ / "plan.json")});
    return pool.improve(target, own) && own.figures.crossing_time == 4.0;
  }

  ScratchFolder folder_;
  Plan plan_ = steady_crossing(three_abreast(), 4.0).plan.value_or(Plan{});
};

TEST_F(PoolTest, ALooserPointTakesThePlan) {
  EXPECT_TRUE(taken(changed("types.car.max_speed", 30)));
  EXPECT_TRUE(taken(changed("types.car.width", 1.5)));
  EXPECT_TRUE(taken(changed("safety.vehicle_margin", 0.05)));
  EXPECT_TRUE(taken(changed("intersection.lane_width", 6)));
}

TEST_F(PoolTest, ATighterPointTakesAPlanThatKeepsToItsLimits) {
  EXPECT_TRUE(taken(changed("types.car.max_speed", 20)));
  EXPECT_TRUE(taken(changed("types.car.max_acceleration", 2.5)));
  EXPECT_TRUE(taken(changed("safety.vehicle_margin", 1.19)));
  EXPECT_FALSE(taken(changed("types.car.max_acceleration", 2.4)));
  EXPECT_FALSE(taken(changed("types.car.width", 3)));
}

TEST_F(PoolTest, TheVerifiersTolerancesAreNotExploited) {
  for (const auto& [key, value] : {std::pair{"types.car.max_speed", 19.9},
                                   {"safety.vehicle_margin", 1.203},
                                   {"safety.road_margin", 1.103},
                                   {"types.car.width", 2.903},
                                   {"vehicles.A.speed", 9.99}}) {
    EXPECT_TRUE(verify(changed(key, value), plan_).ok) << key;
    EXPECT_FALSE(taken(changed(key, value))) << key;
  }
}

TEST_F(PoolTest, NumericalErrorAtItsSourceDoesNotKeepAPlanFromLooserPoints) {
  EXPECT_TRUE(taken(changed("types.car.max_speed", 19.95), changed("types.car.max_speed", 19.9)));
  EXPECT_TRUE(taken(changed("safety.vehicle_margin", 1.202), changed("safety.vehicle_margin", 1.203)));
}

TEST_F(PoolTest, OnlyAFasterPlanReplacesAPointsOwn) {
  const Scenario scenario = three_abreast();
  EXPECT_TRUE(taken(scenario, scenario, steady_crossing(scenario, 4.1)));
  EXPECT_FALSE(taken(scenario, scenario, steady_crossing(scenario, 3.9)));
}

}  // namespace
}  // namespace lanefree::testing
