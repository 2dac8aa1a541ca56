#include "study/sweep/sweep.hpp"

#include <gmock/gmock.h>

#include "lanefree/error.hpp"
#include "lanefree/io.hpp"
#include "results/stored_json.hpp"
#include "study/fakes.hpp"
#include "study/sweep/grid.hpp"
#include "study/sweep/manifest.hpp"
#include "support/files.hpp"
#include "support/input_error.hpp"

namespace lanefree::testing {
namespace {

double top_speed(const Scenario& batch) { return batch.types.at("car").max_speed; }

/// A planner that is lucky at a top speed of 22 m/s alone, with a plan that reaches 20 m/s.
Crossing lucky_planner(const Scenario& batch) { return steady_crossing(batch, top_speed(batch) == 22 ? 4.0 : 5.0); }

class SweepTest : public ::testing::Test {
 protected:
  SweepResult sweep(const std::string& name, const Behaviour& behaviour = lucky_planner) const {
    return run_sweep_with(
        scenario_, options_, [&](const StudyOptions&) { return fake_controllers(behaviour); }, scratch_ / name);
  }

  static std::vector<double> times_of(const SweepResult& result) {
    std::vector<double> times;
    for (const SweepPoint& point : result.points)
      times.push_back(point.error ? 0 : point.controls[0].t_min.value_or(-1));
    return times;
  }

  std::filesystem::path first_point(const std::string& name) const {
    return store_of(scratch_ / name) / load_manifest(scratch_ / name).entries[0].fingerprint / "point.json";
  }

  /// What a merge says when one value in a file of the store is changed, and its checksum put right.
  std::string refusal_with(const std::filesystem::path& file, const std::string& pointer, const Json& value) const {
    const std::string before = read_file(file);
    Json content = unsealed(before, file).value_or(Json());
    content[Json::json_pointer(pointer)] = value;
    write_file(file, sealed(content));
    std::string message = input_error([&] { refresh_report(scratch_ / "out"); });
    write_file(file, before);
    return message;
  }

  ScratchFolder scratch_;
  Scenario scenario_ = three_abreast();
  SweepOptions options_{.study = {.controls = {"lane-free"}, .batch_sizes = {2, 3}},
                        .axes = {{{"types.car.max_speed"}, {19.9, 21, 22, 30}}}};
};

TEST_F(SweepTest, OnePointsLuckGoesToEveryPointWhereThePlanHolds) {
  const SweepResult result = sweep("out");
  EXPECT_EQ(times_of(result), (std::vector<double>{5, 4, 4, 4}));
  const Scenario kept = load_scenario(scratch_ / "out/points/0001/plans/03.toml");
  EXPECT_EQ(top_speed(kept), 21);
  EXPECT_EQ(verify(kept, load_plan(scratch_ / "out/points/0001/plans/03.json")).score.crossing_time, 4.0);
}

TEST_F(SweepTest, APointWithNoPlanOfItsOwnTakesAnothers) {
  const SweepResult result =
      sweep("out", [](const Scenario& batch) { return top_speed(batch) == 22 ? lucky_planner(batch) : Crossing{}; });
  EXPECT_EQ(times_of(result), (std::vector<double>{-1, 4, 4, 4}));
  EXPECT_EQ(result.points[0].controls[0].stop_reason, "no plan found");
  EXPECT_EQ(result.points[1].controls[0].stop_reason, "range ended");
}

TEST_F(SweepTest, AnInterruptedSweepResumesToTheSameBytes) {
  sweep("whole");
  const auto stopping = [](const Scenario& batch) {
    return top_speed(batch) == 22 ? throw Interrupted() : lucky_planner(batch);
  };
  EXPECT_THROW(sweep("broken", stopping), Interrupted);
  const SweepResult resumed = sweep("broken");
  EXPECT_EQ(resumed.reused, 2);
  EXPECT_EQ(resumed.computed, 2);
  EXPECT_EQ(files_in(scratch_ / "broken"), files_in(scratch_ / "whole"));
}

TEST_F(SweepTest, ShardsInSeparateFoldersMergeToTheSameBytes) {
  sweep("whole");
  options_.shards = 3;
  for (options_.shard = 1; options_.shard <= 3; ++options_.shard) sweep(std::to_string(options_.shard));
  const SweepResult partial =
      refresh_report(scratch_ / "merged", {scratch_ / "3", scratch_ / "1"}).value_or(SweepResult{});
  ASSERT_EQ(partial.missing.size(), 1U);
  EXPECT_EQ(partial.missing[0].values, std::vector{21.0});
  refresh_report(scratch_ / "merged", {scratch_ / "2"});
  EXPECT_EQ(files_in(scratch_ / "merged"), files_in(scratch_ / "whole"));
}

TEST_F(SweepTest, ShardsOfDifferentSweepsAreNotMerged) {
  sweep("one");
  options_.study.seed = 2;
  sweep("other");
  EXPECT_THROW(refresh_report(scratch_ / "one", {scratch_ / "other"}), InputError);
}

TEST_F(SweepTest, OnlyAFailureOfTheMachineIsTriedAgain) {
  options_.axes[0].values.push_back(5);  // under the start speed
  const SweepResult first = sweep("out", [](const Scenario& batch) {
    if (top_speed(batch) == 21) throw EnvironmentError("a worker died");
    if (top_speed(batch) == 30) throw InputError("no lane for it");
    return lucky_planner(batch);
  });
  EXPECT_EQ(times_of(first), (std::vector<double>{5, 0, 4, 0, 0}));
  EXPECT_EQ(first.to_retry, 1);
  EXPECT_EQ(first.points[1].error, "a worker died");
  const SweepResult second = sweep("out");
  EXPECT_EQ(second.computed, 1);
  EXPECT_EQ(times_of(second), (std::vector<double>{5, 4, 4, 0, 0}));
}

TEST_F(SweepTest, ADamagedPointIsComputedAgain) {
  sweep("out");
  const auto whole = files_in(scratch_ / "out");
  const auto entries = load_manifest(scratch_ / "out").entries;
  write_file(store_of(scratch_ / "out") / entries[0].fingerprint / "plans/02.json", "");
  write_file(store_of(scratch_ / "out") / entries[1].fingerprint / "point.json", "{\"format_version\": 1,");
  EXPECT_EQ(sweep("out").computed, 2);
  EXPECT_EQ(files_in(scratch_ / "out"), whole);
}

TEST_F(SweepTest, ANewerPointIsRefusedAndLeftWhole) {
  sweep("out");
  const std::filesystem::path point = first_point("out");
  write_file(point, R"({"format_version": 2})");
  const auto before = files_in(scratch_ / "out");
  const auto names_it =
      ::testing::StartsWith(point.string() + ": format_version = 2: the file is from a newer release");
  EXPECT_THAT(input_error([&] { sweep("out"); }), names_it);
  EXPECT_THAT(input_error([&] { refresh_report(scratch_ / "merged", {scratch_ / "out"}); }), names_it);
  options_.axes[0].values.push_back(40);
  EXPECT_THAT(input_error([&] { sweep("out"); }), names_it);
  EXPECT_EQ(files_in(scratch_ / "out"), before);
}

TEST_F(SweepTest, AStoreIsNotTrustedForItsChecksums) {
  sweep("out");
  const std::filesystem::path manifest = store_of(scratch_ / "out") / "sweep.json";
  const std::filesystem::path point = first_point("out");
  const auto expect_refusal = [&](const std::filesystem::path& file, const char* pointer, const Json& value) {
    EXPECT_THAT(refusal_with(file, pointer, value), ::testing::StartsWith(file.string() + ": this release cannot use"))
        << pointer;
  };
  for (const char* list : {"/controls", "/batch_sizes", "/axes", "/axes/0/keys", "/axes/0/values", "/entries"}) {
    expect_refusal(manifest, list, Json::array());
  }
  expect_refusal(manifest, "/entries/0/0", "../../elsewhere");
  expect_refusal(manifest, "/seed", "one");
  for (const char* list : {"/curves", "/curves/0/crossings", "/batch_sizes", "/files"}) {
    expect_refusal(point, list, Json::array());
  }
  expect_refusal(point, "/curves/0/name", "../elsewhere");
  expect_refusal(point, "/curves/0/crossings/0/figures/vehicles", 3);
  expect_refusal(point, "/curves/0/crossings/0/figures/crossing_time", 0);
  expect_refusal(point, "/curves/0/crossings/0/figures/plan", "../plan.json");
  EXPECT_THAT(refusal_with(point, "/curves/0/crossings/0/figures/plan", "plans/03.json"),
              ::testing::HasSubstr("03.json: the stored plan does not hold"));

  constexpr std::size_t depth = 300'000;
  write_file(manifest, R"({"a":)" + std::string(depth, '[') + std::string(depth, ']') + R"(,"b":1,"c":2})");
  EXPECT_THAT(input_error([&] { refresh_report(scratch_ / "out"); }), ::testing::HasSubstr("this file is damaged"));
}

TEST_F(SweepTest, TheFingerprintFollowsAllThatResultsDependOn) {
  const PointStudy base = study_at(scenario_, options_, 0);
  const auto differs = [&](const std::function<void(PointStudy&)>& change) {
    PointStudy study = base;
    change(study);
    return study.fingerprint("1.15.0") != base.fingerprint("1.15.0");
  };
  EXPECT_TRUE(differs([](PointStudy& study) { study.scenario.vehicles[2].goal.y += 1e-9; }));
  EXPECT_TRUE(differs([](PointStudy& study) { study.scenario.drivers.human.time_gap = 2; }));
  EXPECT_TRUE(differs([](PointStudy& study) { study.options.seed = 2; }));
  EXPECT_TRUE(differs([](PointStudy& study) { study.options.effort = 2; }));
  EXPECT_TRUE(differs([](PointStudy& study) { study.options.solver = Solver::dual; }));
  EXPECT_TRUE(differs([](PointStudy& study) { study.options.batch_sizes = {23}; }));
  EXPECT_TRUE(differs([](PointStudy& study) { study.options.controls = {"webster"}; }));
  EXPECT_NE(base.fingerprint("1.16.0"), base.fingerprint("1.15.0"));
  EXPECT_FALSE(differs([](PointStudy& study) { study.options.threads = 7; }));
}

TEST(PaperSweep, EveryPointIsValidAndBrakingFollowsAcceleration) {
  const Scenario scenario = published_scenario();
  const SweepOptions options = paper_sweep(scenario);
  check_axes(scenario, options.axes);
  ASSERT_EQ(grid_size(options.axes), 48);
  for (int index = 0; index < 48; ++index) {
    const std::vector<double> values = values_at(options.axes, index);
    const Scenario point = study_at(scenario, options, index).scenario;
    const VehicleType& car = point.types.at("car");
    EXPECT_EQ((std::vector{car.max_speed, car.max_acceleration, point.vehicles[0].speed}), values);
    EXPECT_EQ(car.max_deceleration, car.max_acceleration);
  }
}

}  // namespace
}  // namespace lanefree::testing
