#include "model/field.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "model/batches.hpp"
#include "model/check.hpp"
#include "support/input_error.hpp"

namespace lanefree::testing {
namespace {

TEST(Fields, AreFoundByDottedKey) {
  Scenario scenario = resolved({.batch = Batch{}});
  const Field field = find_field(scenario, "batch.speed");
  EXPECT_EQ(field.unit, "m/s");
  set_field(field, "batch.speed", 5);
  EXPECT_EQ(resolved(scenario).vehicles.back().speed, 5);

  scenario.types["van"] = {};
  set_field(find_field(scenario, "batch.mix.van"), "batch.mix.van", 1);
  Scenario listed = with_vehicles(scenario, 2);
  EXPECT_EQ(listed.vehicles[0].type, "van");
  EXPECT_EQ(std::get<double*>(find_field(listed, "vehicles.E1.speed").value), &listed.vehicles[1].speed);
}

TEST(Fields, AWrongKeyGetsAdvice) {
  Scenario scenario;
  const auto error = [&](const std::string& key) { return input_error([&] { find_field(scenario, key); }); };
  EXPECT_EQ(error("types.car.max_sped"), "types.car.max_sped: unknown key; did you mean types.car.max_speed?");
  EXPECT_EQ(error("type.car.mass"), "type.car.mass: unknown key; did you mean types.car.mass?");
  EXPECT_EQ(error("lane_width"), "lane_width: unknown key; did you mean intersection.lane_width?");
  EXPECT_EQ(error("safety"), "safety: unknown key; use one of vehicle_margin, road_margin, time_gap");
  EXPECT_EQ(error("intersection.lanes.x"),
            "intersection.lanes.x: unknown key; intersection.lanes has no keys under it");
  EXPECT_EQ(error("batch.speed"), "batch.speed: the scenario lists its vehicles, so it has no batch");
}

TEST(Fields, EveryOneRefusesNanAndValuesOutOfRange) {
  Scenario scenario = resolved({.batch = Batch{}});
  const Scenario before = scenario;
  for (const FieldTable& table : field_tables(scenario)) {
    for (const Field& field : table.fields) {
      const std::string key = table.key_of(field);
      EXPECT_THROW(set_field(field, key, std::nan("")), InputError) << key;
      EXPECT_THROW(set_field(field, key, field.least - 1), InputError) << key;
      if (std::isinf(field.most)) continue;
      EXPECT_THROW(set_field(field, key, field.most + 2), InputError) << key;
    }
  }
  EXPECT_EQ(scenario, before);
}

TEST(Fields, AScenarioBuiltInCodeIsCheckedToo) {
  Scenario scenario = with_vehicles({.batch = Batch{}}, 2);
  scenario.types["car"].mass = std::nan("");
  EXPECT_EQ(input_error([&] { check_scenario(scenario); }),
            "types.car.mass = nan: must be a number from 0.1 to 200000 kg");
}

}  // namespace
}  // namespace lanefree::testing
