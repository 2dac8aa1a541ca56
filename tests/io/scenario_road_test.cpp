#include <gtest/gtest.h>

#include "io/scenario_text.hpp"
#include "model/field.hpp"
#include "support/input_error.hpp"

namespace lanefree::testing {
namespace {

const std::string tee_legs = R"([legs.S]
street = "Mill Lane"
direction = -1.3
kerb_radius = 6
[legs.E]
direction = 0
lanes_in = 2
[legs.W]
direction = 3.1416
)";

const std::string tee_text = tee_legs + R"([intersection]
left_hand = true
banned = ["S-E"]
[connections]
E-W = [[0, 0], [1, 0]]
E-S = [[0, 0]]
[[phases]]
green = ["E-W", "E-S", "W-E"]
give_way = ["W-S"]
[[phases]]
green = ["S-W"]
[types.bus]
length = 12
[demand]
mix = {bus = 0.1}
[demand.movements]
E-W = 600
S-W = 200
)";

TEST(ScenarioRoad, LegsOnOneLineKeepTheirOrder) {
  const Scenario scenario =
      parse_scenario("legs = {W = {direction = 3}, S = {direction = -1.5}, E = {direction = 0}}", "a.toml");
  EXPECT_EQ(scenario.intersection.legs.front().name, "W");
}

TEST(RoadFile, IsReadAndSurvivesSaving) {
  const Scenario scenario = parse_scenario(tee_text, "s");
  const Intersection& road = scenario.intersection;
  EXPECT_EQ(road.legs[0], (Leg{.name = "S", .street = "Mill Lane", .direction = -1.3, .kerb_radius = 6}));
  EXPECT_EQ(road.connections[1], (Connection{{"E", "W"}, 1, 0}));
  EXPECT_EQ(road.phases[0].give_way, (std::vector<Way>{{"W", "S"}}));
  EXPECT_EQ(scenario.demand.movements[1], (MovementVolume{{"S", "W"}, 200}));
  EXPECT_EQ(parse_scenario(scenario_toml(scenario), "s"), scenario);
  EXPECT_EQ(parse_scenario(commented_toml(scenario, {{"", "two\nlines"}, {"legs.E.length", "a\rb"}}), "s"), scenario);
}

TEST(RoadFile, LetterCaseAndStraySpacesDoNotMatter) {
  std::string text = tee_text;
  for (const auto& [clean, typed] :
       std::vector<std::pair<std::string, std::string>>{{"[legs.E]", "[ Legs.'E ' ]"},
                                                        {"left_hand = true", "LEFT_HAND = TRUE"},
                                                        {"\"S-E\"", "' s - e '"},
                                                        {"E-W = 600", "wbt = 600.0"},
                                                        {"bus = 0.1", "Bus = 0.1"},
                                                        {"lanes_in = 2", "Lanes_In = 2.0"}}) {
    text.replace(text.find(clean), clean.size(), typed);
  }
  EXPECT_EQ(parse_scenario(text, "s"), parse_scenario(tee_text, "s"));
  EXPECT_EQ(parse_scenario("[types.Car]\nmass = 900", "s").types.at("car").mass, 900);
}

TEST(RoadFile, KeysCanBeSetAndVaried) {
  const std::vector<std::pair<std::string, double>> changes = {
      {"legs.S.length", 80}, {"demand.mix.bus", 0.5}, {"demand.movements.WBT", 200}, {"demand.volume", 1000}};
  Scenario varied = parse_scenario(tee_text, "s");
  std::vector<std::string> overrides;
  for (const auto& [key, value] : changes) {
    set_field(find_field(varied, key), key, value);
    overrides.push_back(key + '=' + std::to_string(value));
  }
  for (const Scenario& scenario : {varied, parse_scenario(tee_text, "s", overrides)}) {
    EXPECT_EQ(scenario.intersection.legs[0].length, 80);
    EXPECT_EQ(scenario.demand.mix.at("bus"), 0.5);
    for (const MovementVolume& movement : scenario.demand.movements) EXPECT_EQ(movement.volume, 500);
  }
  const Scenario cross = parse_scenario("intersection.lanes = 2", "s", {"legs.n.lanes_in=3"});
  EXPECT_EQ(cross.intersection.legs[2].lanes_in, 3);
  EXPECT_EQ(cross.intersection.legs[2].lanes_out, 2);
}

TEST(RoadFile, ADemandAloneLoadsOnAnyRoad) {
  for (const char* rest : {"", "intersection.lanes = 6", "intersection.arm_length = 8", "types.car.max_speed = 5",
                           "intersection.kerb_radius = 30", "safety.vehicle_margin = 3"}) {
    EXPECT_FALSE(parse_scenario(std::string(rest) + "\n[demand]\nvolume = 900", "s").vehicles.empty()) << rest;
  }
}

TEST(RoadFile, ATypeThatOnlyTheDemandUsesIsNoSlipForCar) {
  EXPECT_EQ(parse_scenario("[types.cav]\n[demand.mix]\ncav = 0.5", "s").demand.mix.at("cav"), 0.5);
}

TEST(RoadFile, FaultsAreNamedWithTheirLines) {
  const auto expect = [](const std::string& more, const std::string& opening,
                         const std::vector<std::string>& set = {}) {
    const std::string message = input_error([&] { parse_scenario(tee_legs + more, "s", set); });
    EXPECT_EQ(message.substr(0, opening.size()), opening) << message;
  };
  expect("lenght = 3", "s:10: legs.W.lenght = 3: unknown key; did you mean length?");
  expect("Direction = 3", "s:10: legs.W.direction is given twice");
  expect("[legs.N]", "s:10: legs.N: the key direction is missing");
  expect("[legs.N]\ndirection = 90", "s:11: legs.N.direction = 90: must be a number from -6.284 to 6.284 rad");
  expect("[intersection]\nlanes = 2", "s:11: intersection.lanes: this describes the plain cross");
  expect("[intersection]\nbanned = ['S-N']", "s:11: intersection.banned: there is no leg \"N\"; the legs are S, E, W");
  expect("[connections]\nE-S = [[2, 0]]", "s:11: connections.E-S: leg E has no lane 2 in; it has 2");
  expect("[[phases]]\ngreen = ['S-E', 'NBR']", "s:11: phases.1.green: S-E is in this phase twice");
  expect("[demand.movements]\nS-S = 5", "s:11: demand.movements.S-S: S-S is not a movement: U-turns");
  expect("[demand.movements]\nNBT = 5", "s:11: demand.movements.NBT: there is no movement \"NBT\"");
  expect("[demand.movements]\nNBL = 5\nS-W = 6", "s:12: demand.movements.S-W: this movement is given twice");
  expect("[demand]\nleft_share = 0\nmovements.S-W = 5", "s:11: demand.left_share: the demand has volumes by movement");
  expect("", "override legs.Z.length=9: legs.Z: there is no leg \"Z\"", {"legs.Z.length=9"});
}

}  // namespace
}  // namespace lanefree::testing
