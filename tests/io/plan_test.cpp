#include <gtest/gtest.h>

#include <cmath>

#include "io/plan_text.hpp"
#include "io/plan_writer.hpp"
#include "lanefree/io.hpp"
#include "support/files.hpp"
#include "support/input_error.hpp"

namespace lanefree::testing {
namespace {

std::string plan_error(const std::string& text) {
  return input_error([&] { parse_plan(text, "p.json"); });
}

std::string plan_with(const std::string& track) { return "{\"crossing_time\": 1,\n\"vehicles\": [" + track + "]}"; }

TEST(PlanFile, SurvivesSavingToTheBit) {
  const Plan plan{0.1 + 0.2,
                  {{"a \"é\"\\", {0, 1e-7, 0.1 + 0.2}, {{3, -1.0 / 3}, {1e22, 5e-324}}, {{1, 2, 3, 4, 5, 6}, {}, {}}},
                   {"b", {0, 0.3}, {{0, 0}}, {}}}};
  const ScratchFolder folder;
  save_plan(plan, folder / "plan.json");
  EXPECT_EQ(load_plan(folder / "plan.json"), plan);
  EXPECT_THROW(save_plan({std::nan(""), {}}, folder / "plan.json"), InputError);
  EXPECT_EQ(load_plan(folder / "plan.json"), plan);
}

TEST(PlanFile, AFlowIsStreamedAndAppearsOnlyWhenFinished) {
  const Track first{"a", {1, 9}, {{1, 0}}, {{1, 2, 3, 4, 5, 6}, {}}, "bus", {"S", "N"}};
  const Track second{"b", {2, 7}, {{0, 0}}, {{}}, "car"};
  Plan plan{9, {first, second}, {{{0, 0}, {1, 0}, {0, 1.0 / 3}}}};
  EXPECT_EQ(parse_plan(plan_json(plan), "p.json"), plan);
  const ScratchFolder folder;
  const auto path = folder / "flow/plan.json";
  PlanWriter(path, plan.kerbs).add(first);
  EXPECT_TRUE(std::filesystem::is_empty(path.parent_path()));
  PlanWriter writer(path, plan.kerbs);
  writer.add(first);
  writer.add(second);
  EXPECT_FALSE(std::filesystem::exists(path));
  writer.finish();
  plan.vehicles[0].states.pop_back();
  EXPECT_EQ(load_plan(path), plan);
  EXPECT_THROW(PlanWriter("/dev/full", {}).finish(), EnvironmentError);
}

TEST(PlanFile, IsNeverWrittenTooLargeToRead) {
  const ScratchFolder folder;
  const auto path = folder / "plan.json";
  Plan plan{1, std::vector<Track>(100'000)};
  PlanWriter writer(path, {});
  for (const Track& track : plan.vehicles) writer.add(track);
  EXPECT_EQ(input_error([&] {
              writer.add({"late", {7200, 7210}});
            }),
            "the plan is over the limit of 100000 vehicles, so it could not be read again; end the flow before 7200 s");

  const auto refusal = [&](const Plan& large) { return input_error([&] { save_plan(large, path); }); };
  EXPECT_NE(refusal({1, {}, std::vector<Polygon>(10'001)}).find("10000 kerb polygons"), std::string::npos);
  plan.vehicles = {{}};
  plan.vehicles[0].controls.resize(6'666'665);  // three values each, and eight round them
  EXPECT_NE(refusal(plan).find("20000000 values"), std::string::npos);
  EXPECT_FALSE(std::filesystem::exists(path));
}

TEST(PlanFile, MayCarryExtraKeysAndOddStates) {
  const Plan expected{2, {{"a", {0, 2}, {{1, 0}}, {}}}};
  EXPECT_EQ(parse_plan(R"({"solver": {"vehicles": [1], "crossing_time": null}, "": 3, "vehicles": [{"colour": "red",
    "states": [[0, 0, 10, 2.5, -22.5, 1.57], "..."], "controls": [[1, 0]], "times": [0, 2], "id": "a"}],
    "crossing_time": 2})",
                       "p.json"),
            expected);
}

TEST(PlanFile, ErrorsGiveLineKeyAndValue) {
  EXPECT_EQ(plan_error(plan_with("{\"times\": [0,\n\"1\"]}")),
            "p.json:3: vehicles[0].times[1] = \"1\": must be a number of seconds");
  EXPECT_EQ(plan_error(plan_with(R"({"controls": [[0, 0], [1, 2, 3]]})")),
            "p.json:2: vehicles[0].controls[1]: must be two numbers, [acceleration, steering], not 3");
  EXPECT_EQ(plan_error(plan_with("{\"id\": 7\n}")), "p.json:2: vehicles[0].id = 7: must be text in quotes");
  EXPECT_EQ(plan_error(plan_with(R"({"id": "a", "id": "b"})")), "p.json:2: vehicles[0].id: the key is given twice");
  EXPECT_EQ(plan_error(plan_with(R"({"id": "a", "time": []})")),
            "p.json:2: vehicles[0]: the key times is missing; it must be a list of times");
  EXPECT_EQ(plan_error("[]"), "p.json:1: the plan: must be an object with crossing_time and vehicles");
  EXPECT_TRUE(plan_error(R"({"vehicles": 1, "format_version": 2})")
                  .starts_with("p.json:1: format_version = 2: the file is from a newer release"));
}

TEST(PlanFile, RefusesNanOverflowAndDeepNesting) {
  EXPECT_EQ(plan_error(R"({"crossing_time": NaN})"),
            "p.json:1: near crossing_time: not valid JSON: NaN and Infinity are not allowed");
  EXPECT_NE(plan_error(R"({"crossing_time": 1e999})").find("overflow"), std::string::npos);
  EXPECT_TRUE(plan_error("{\"extra\": " + std::string(1'000'000, '[')).ends_with("100 levels of nesting"));
}

}  // namespace
}  // namespace lanefree::testing
