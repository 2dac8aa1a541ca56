#include "model/margins.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "io/scenario_text.hpp"
#include "lanefree/io.hpp"
#include "model/field.hpp"
#include "results/record_json.hpp"

namespace lanefree::margins_test {
namespace {

Safety margins_of(const std::string& text, const std::vector<std::string>& overrides = {}) {
  return with_margins(parse_scenario(text, "test", overrides)).safety;
}

TEST(Margins, CoverFourAndAHalfSpreadsOfOneVehicleOrOfAPair) {
  EXPECT_EQ(with_margins({.errors = {.position = 0.1}}).safety, (Safety{0.64, 0.45, 0.0}));
  EXPECT_EQ(with_margins({.errors = {.arrival_time = 0.1, .scale = 0.5}}).safety, (Safety{0.1, 0.1, 0.32}));
  EXPECT_EQ(with_margins({.errors = {.message_delay = 0.05, .message_loss = 0.01, .safe_stops = true}}).safety,
            (Safety{0.1, 0.1, 0.25}));
}

TEST(Margins, ThatTheUserGivesStayEvenAtTheirDefaults) {
  const std::string errors = "[errors]\nposition = 0.1\narrival_time = 0.05\n";
  EXPECT_EQ(margins_of(errors), (Safety{0.64, 0.45, 0.32}));
  EXPECT_EQ(margins_of(errors, {"safety.time_gap=0", "safety.road_margin=0.02"}), (Safety{0.64, 0.02, 0.0}));
  EXPECT_EQ(margins_of(errors + "[safety]\nvehicle_margin = 0.1\n"), (Safety{0.1, 0.45, 0.32}));
  Scenario swept = parse_scenario(errors, "test");
  set_field(find_field(swept, "safety.time_gap"), "safety.time_gap", 0.0);
  EXPECT_EQ(margins_of(scenario_toml(swept)), (Safety{0.64, 0.45, 0.0}));
}

TEST(Margins, FollowErrorsThatAreAddedToAFileWithEveryKey) {
  const Scenario plain = parse_scenario("", "test");
  const Scenario preset = parse_scenario(scenario_toml(plain), "test", realistic_overrides());
  EXPECT_EQ(preset, realistic(plain));
  EXPECT_EQ(parse_scenario(scenario_toml(preset), "test"), preset);
  EXPECT_GT(with_margins(preset).safety.time_gap, 0.1);
}

TEST(PlanningScenario, KeepsTheReserveAndComfortOnceAndOnlyWithErrors) {
  EXPECT_EQ(planning_scenario({}).types, Scenario().types);
  const Scenario planned = planning_scenario(realistic({}));
  const VehicleType& car = planned.types.at("car");
  EXPECT_DOUBLE_EQ(car.max_acceleration, 2.4);
  EXPECT_DOUBLE_EQ(car.max_deceleration, 2.4);
  EXPECT_EQ(car.max_lateral_acceleration, 3.0);
  EXPECT_EQ(car.max_jerk, 4.0);
  EXPECT_EQ(planning_scenario(planned), planned);
}

TEST(PlanningScenario, LeavesAVehicleOfFourAndAHalfSpreadsOfMassAbleToFollow) {
  const auto planned = [](const Errors& errors) { return planning_scenario({.errors = errors}).types.at("car"); };
  EXPECT_NEAR(planned({.mass = 0.05, .scale = 2}).max_acceleration, 3 / std::exp(0.45), 0.015);
  EXPECT_DOUBLE_EQ(planned({.mass = 0.1, .reserve = 0.1}).max_acceleration, 2.7);
}

TEST(Records, OfWhatWasDrivenAreReadAsTheyWereWritten) {
  const Json written = FlowControlResult{.driven = Driven{100, 3, 1, 0.0, {1, 2, 3}, {4, 5, 6}},
                                         .breakdowns = {{900, 10, 2, Distribution{1, 2, 2}, std::nullopt}}};
  EXPECT_EQ(written["contacts"], 3);
  EXPECT_EQ(written["unsafe"], true);
  EXPECT_EQ(Json(written.get<FlowControlResult>()), written);
  EXPECT_FALSE(Json(FlowControlResult()).get<FlowControlResult>().driven);
}

}  // namespace
}  // namespace lanefree::margins_test
