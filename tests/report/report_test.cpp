#include "lanefree/report.hpp"

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "base/files.hpp"
#include "base/random.hpp"
#include "io/trace_files.hpp"
#include "lanefree/io.hpp"
#include "report/flow_replay.hpp"
#include "report/replay.hpp"
#include "report/samples.hpp"
#include "support/files.hpp"
#include "support/input_error.hpp"

namespace lanefree::testing {
namespace {

using report::Json;
using ::testing::HasSubstr;

Json data_in(const std::filesystem::path& page) {
  const std::string text = read_file(page);
  const std::string opening = "id=\"data\">";
  const std::size_t start = text.find(opening) + opening.size();
  return Json::parse(text.substr(start, text.find("</script", start) - start));
}

/// A folder of results for one batch, lane-free and under one signal control.
class StoredStudy : public ::testing::Test {
 protected:
  StoredStudy() {
    save_scenario(dash_scenario(), folder / "batch.toml");
    save_plan(dash_plan(), folder / "plan.json");
    save_trace(short_trace(), folder / "trace.json");
  }

  void write() const {
    write_file(folder / "results.json", results.dump());
    write_report(folder);
  }

  std::string refusal() const {
    return input_error([&] { write(); });
  }

  std::string refusal_with(const std::string& pointer, const Json& value) {
    const Json before = results;
    results[Json::json_pointer(pointer)] = value;
    std::string message = refusal();
    results = before;
    return message;
  }

  /// Gives the signal control batches 1 to `count`, all with one trace, and its capacity at `best`.
  void repeat_trace(int count, int best) {
    results["controls"].erase(0);
    Json& control = results["controls"][0];
    const Json point = control["points"][0];
    for (int k = 0; k < count; ++k) (control["points"][k] = point)["vehicles"] = k + 1;
    control["vehicles"] = best;
  }

  ScratchFolder scratch;
  std::filesystem::path folder = scratch / "study";
  Json results = Json::parse(R"({"format_version": 1, "kind": "capacity", "scenario": {}, "controls": [
    {"name": "lane-free", "vehicles": 1, "points": [{"vehicles": 1, "scenario": "batch.toml", "plan": "plan.json"}]},
    {"name": "webster", "vehicles": 1, "points": [{"vehicles": 1, "scenario": "batch.toml", "trace": "trace.json"}]}]})");
};

TEST_F(StoredStudy, CarriesTheResultsWhateverTheirText) {
  results["notes"] = {"</script><!-- <script> {{data}}"};
  write();
  const Json data = data_in(folder / "report.html");
  EXPECT_EQ(data["results"], results);
  EXPECT_EQ(data["replay"]["scenes"].at(0)["traces"].size(), 2U);
  EXPECT_THAT(read_file(folder / "report.html"), HasSubstr("University of Washington"));
}

TEST_F(StoredStudy, NamesWhatIsWrongWithTheResults) {
  EXPECT_THAT(refusal_with("/format_version", 2),
              HasSubstr("results.json: format_version = 2: the file is from a newer release"));
  EXPECT_THAT(refusal_with("/kind", "picnic"), HasSubstr("capacity, signal or sweep"));
  EXPECT_THAT(refusal_with("/kind", "sweep"), HasSubstr("axes must be a list"));
  EXPECT_THAT(refusal_with("/controls/1/points/0/throughput", "many"),
              HasSubstr("controls[1].points[0].throughput must be a number"));
  EXPECT_THAT(refusal_with("/scenario/deep", Json::parse(std::string(40, '[') + std::string(40, ']'))),
              HasSubstr("nested"));
  for (const char* text : {"", "[]", "{\"format_version\": 1"}) {
    write_file(folder / "results.json", text);
    EXPECT_THAT(input_error([&] { write_report(folder); }), HasSubstr("results.json: "));
  }
}

TEST_F(StoredStudy, ReadsNothingOutsideTheFolder) {
  const auto outside = scratch / "study-2/trace.json";
  save_trace(short_trace(), outside);
  std::filesystem::create_symlink(outside, folder / "link.json");
  for (const std::string& name : {std::string("../study-2/trace.json"), outside.string(), std::string("link.json")}) {
    EXPECT_THAT(refusal_with("/controls/1/points/0/trace", name), HasSubstr("leads outside the folder")) << name;
  }
}

TEST_F(StoredStudy, KeepsTheEarlierPageWhenAFileIsMissingOrDamaged) {
  write();
  const std::string earlier = read_file(folder / "report.html");
  std::filesystem::remove(folder / "trace.json");
  EXPECT_THAT(refusal(), HasSubstr("names \"trace.json\", which is missing"));
  Plan slow = dash_plan();
  slow.vehicles[0].controls[0].acceleration = 0;
  save_plan(slow, folder / "plan.json");
  EXPECT_THAT(refusal(), HasSubstr("plan.json: the stored plan does not hold"));
  EXPECT_TRUE(read_file(folder / "report.html") == earlier);
}

TEST_F(StoredStudy, ReplaysNoTraceOfAnotherBatch) {
  Scenario pair = dash_scenario();
  pair.vehicles.push_back({.id = "B", .start = {2.5, -40, north}, .goal = {2.5, -14, north}});
  save_scenario(pair, folder / "pair.toml");
  results["controls"][1]["points"][0]["scenario"] = "pair.toml";
  const Json traces = report::stored_replay(folder, results, 1000000)["scenes"].at(0)["traces"];
  EXPECT_TRUE(traces.contains("lane-free"));
  EXPECT_FALSE(traces.contains("webster"));
}

TEST_F(StoredStudy, SpendsItsBudgetOnCapacityAndThenOnASpread) {
  repeat_trace(9, 4);
  const std::size_t scene_size = report::stored_replay(folder, results, 1000000)["scenes"][0].dump().size();
  const Json replay = report::stored_replay(folder, results, 4 * scene_size);
  std::vector<int> kept;
  for (const Json& scene : replay["scenes"]) kept.push_back(scene["key"]);
  EXPECT_THAT(kept, ::testing::ElementsAre(4, 1, 9, 5));
  EXPECT_EQ(replay["left_out"].size(), 5U);
}

TEST_F(StoredStudy, StaysUnderFiveMegabytesHoweverLargeTheStudy) {
  Trace noise = short_trace();
  Random random(1);
  const auto any = [&] { return random.uniform(-1e5, 1e5); };
  for (int k = 0; k < 2000; ++k) noise.vehicles[0].samples.push_back({{any(), any(), any()}, any(), any(), any()});
  save_trace(noise, folder / "trace.json");
  repeat_trace(100, 1);
  write();
  EXPECT_THAT(file_size(folder / "report.html"),
              ::testing::AllOf(::testing::Gt(4'500'000U), ::testing::Lt(5'000'000U)));
  EXPECT_FALSE(data_in(folder / "report.html")["replay"]["left_out"].empty());
}

TEST_F(StoredStudy, ReplaysAFlowsTracesAndChecksItsFigures) {
  results = Json::parse(R"({"format_version": 1, "kind": "flow", "scenario": {}, "volume": 900, "duration": 60,
    "warm_up": 0, "replications": 1, "controls": [{"name": "webster", "scenario": "batch.toml", "trace": "trace.json",
    "capacity_trace": "trace.json", "overall": {"mean_delay": 1}, "movements": [], "points": []}]})");
  write();
  const Json replay = data_in(folder / "report.html")["replay"];
  EXPECT_EQ(replay["scenes"].size(), 2U);
  const std::size_t one_trace = replay["scenes"].at(0)["traces"]["webster"].dump().size();
  EXPECT_EQ(report::stored_flow_replay(folder, results, one_trace)["left_out"], Json::array({1}));
  EXPECT_THAT(refusal_with("/controls/0/overall/mean_delay", "long"),
              HasSubstr("controls[0].overall.mean_delay must be a number"));
  EXPECT_THAT(refusal_with("/controls/0/capacity_trace", "../trace.json"), HasSubstr("leads outside the folder"));
  write_file(folder / "timing.json", R"({"format_version": 1, "timing": [{}]})");
  EXPECT_THAT(refusal(), HasSubstr("timing.json: timing[0].control must be text"));
}

TEST(PlanReport, GivesTheVerdictAndReplaysWhatCanBeDriven) {
  const ScratchFolder folder;
  const auto data_for = [&](const Plan& plan) {
    write_plan_report(dash_scenario(), plan, folder / "plan.html");
    const Json data = data_in(folder / "plan.html");
    return std::pair(data["results"]["ok"].get<bool>(), data["replay"]["scenes"].size());
  };
  EXPECT_EQ(data_for(dash_plan()), std::pair(true, std::size_t{1}));
  EXPECT_EQ(data_for({2.0, {{"A", {0.0, 2.0}, {{0.0, 0.0}}}}}), std::pair(false, std::size_t{1}));
  EXPECT_EQ(data_for({2.0, {}}), std::pair(false, std::size_t{0}));
}

}  // namespace
}  // namespace lanefree::testing
