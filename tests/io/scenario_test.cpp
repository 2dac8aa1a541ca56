#include <gtest/gtest.h>

#include <cmath>

#include "base/files.hpp"
#include "io/scenario_text.hpp"
#include "lanefree/io.hpp"
#include "model/batches.hpp"
#include "model/dynamics.hpp"
#include "support/files.hpp"

namespace lanefree::testing {
namespace {

TEST(ScenarioFile, LeftOutKeysTakeTheDefaults) {
  const Scenario scenario = parse_scenario(R"(
    [types.bus]
    length = 12
    [[vehicles]]
    id = "A"
    start = [2, -20, 1.5]
    goal = [2.5, 20.0, 1.6])",
                                           "s");
  Scenario expected{.vehicles = {{"A", "car", {2, -20, 1.5}, 10, {2.5, 20, 1.6}}}};
  expected.types["bus"].length = 12;
  EXPECT_EQ(scenario, expected);
  EXPECT_EQ(parse_scenario("format_version = 1.0", "s"), resolved({.batch = Batch{}}));
}

TEST(ScenarioFile, EveryExampleAndCaseSurvivesSaving) {
  const ScratchFolder folder;
  int files = 0;
  for (const char* place : {"examples", "tests/cases"}) {
    for (const auto& file : std::filesystem::directory_iterator(source_path(place))) {
      if (file.path().extension() != ".toml") continue;
      const Scenario scenario = load_scenario(file.path());
      for (const Scenario& saved : {scenario, with_vehicles(scenario, most_vehicles(scenario))}) {
        save_scenario(saved, folder / "copy.toml");
        EXPECT_EQ(load_scenario(folder / "copy.toml"), saved) << file.path();
      }
      ++files;
    }
  }
  EXPECT_GE(files, 12);
}

TEST(ScenarioFile, OddNamesAndNumbersSurviveSaving) {
  const std::string type = "my \"bus\" #1";
  Scenario scenario{.name = "Plaça d'en \\ \"#\"", .vehicles = {{"a.b é", type, {1e-7, -20, 0.1 + 0.2}, 1.0 / 3, {}}}};
  scenario.types[type].max_lateral_acceleration = INFINITY;
  EXPECT_EQ(parse_scenario(scenario_toml(scenario), "s"), scenario);
  const Scenario mixed = resolved({.types = scenario.types, .batch = Batch{.mix = {{type, 0.5}}}});
  EXPECT_EQ(parse_scenario(scenario_toml(mixed), "s"), mixed);
}

TEST(ScenarioFile, AsJsonHasTheSameTables) {
  const std::string json = scenario_json(published_scenario());
  EXPECT_TRUE(json.starts_with(
      R"({"format_version": 1, "name": "The published setting", "intersection": )"
      R"({"arm_length": 50.0, "lane_width": 5.0, "lanes": 1, "kerb_radius": 0.0, "left_hand": false}, )"
      R"("model": {"sideslip_in_course": false}, )"));
  EXPECT_NE(json.find(R"("max_jerk": "inf"}}, "batch": {"vehicles": 21,)"), std::string::npos);
}

TEST(ScenarioFile, ThePublishedSettingHasTheCarAndLayoutOfThePaperCases) {
  const Scenario published = published_scenario();
  const Scenario paper = load_scenario(source_path("tests/cases/paper-21.toml"));
  EXPECT_EQ(published, load_scenario(source_path("examples/published.toml")));
  EXPECT_EQ(published.types, paper.types);
  EXPECT_EQ(published.sideslip_in_course, paper.sideslip_in_course);
  ASSERT_EQ(published.vehicles.size(), paper.vehicles.size());
  for (std::size_t i = 0; i < paper.vehicles.size(); ++i) {
    EXPECT_EQ(published.vehicles[i].start.x, paper.vehicles[i].start.x);
    EXPECT_EQ(published.vehicles[i].start.y, paper.vehicles[i].start.y);
  }
  EXPECT_NEAR(time_bound(published), 4.569, 1e-3);
  EXPECT_EQ(most_vehicles(published), 48);
}

TEST(ScenarioFile, TheEverydayExampleSpellsOutTheDefaults) {
  const auto path = source_path("examples/everyday.toml");
  EXPECT_EQ(load_scenario(path, {"name=", "batch.vehicles=12"}), parse_scenario("", "s"));
}

TEST(Overrides, ApplyBeforeTheBatchIsGenerated) {
  const Scenario scenario = published_scenario(
      {"batch.vehicles=5", "batch.speed=9", " batch.speed = 5 ", "model.sideslip_in_course=true", "name=2024"});
  EXPECT_EQ(scenario.vehicles.size(), 5U);
  EXPECT_EQ(scenario.vehicles[4].speed, 5);
  EXPECT_TRUE(scenario.sideslip_in_course);
  EXPECT_EQ(scenario.name, "2024");
}

TEST(Overrides, ReachListedVehiclesAndObstacles) {
  const Scenario scenario = load_scenario(
      source_path("examples/bus-and-island.toml"),
      {"vehicles.left.type=bus", "vehicles.bus.goal=[2.5, 40, 1.5]", "obstacles.1.polygon=[[0,0],[1,0],[0,1]]",
       "types.car.max_lateral_acceleration=inf", "drivers.human.time_gap=2"});
  EXPECT_EQ(scenario.vehicles[1].type, "bus");
  EXPECT_EQ(scenario.vehicles[0].goal, (Pose{2.5, 40, 1.5}));
  EXPECT_EQ(scenario.obstacles[0].size(), 3U);
  EXPECT_EQ(scenario.types.at("car").max_lateral_acceleration, INFINITY);
  EXPECT_EQ(scenario.drivers.human.time_gap, 2);
}

}  // namespace
}  // namespace lanefree::testing
