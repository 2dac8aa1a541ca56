#include <gmock/gmock.h>

#include <map>
#include <mutex>
#include <set>

#include "base/files.hpp"
#include "base/parallel.hpp"
#include "base/worker_died.hpp"
#include "flow/queues.hpp"
#include "results/record_json.hpp"
#include "study/flow/kept_controls.hpp"
#include "study/flow/study.hpp"
#include "support/files.hpp"

namespace lanefree::testing::resume_test {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::UnorderedElementsAre;

using Files = std::map<std::string, std::string>;

Files files_of(const std::filesystem::path& folder) {
  Files files;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
    if (entry.is_regular_file()) files[entry.path().lexically_relative(folder)] = read_file(entry.path());
  }
  return files;
}

/// Chooses a layout with a second lane each way.
class WideningControl : public QueueControl {
 public:
  WideningControl(const flow::Site& site, Discipline discipline)
      : QueueControl(site, std::move(discipline)), own_(site.scenario) {
    own_.intersection.lanes = 2;
  }
  const Scenario* own_scenario() const override { return &own_; }

 private:
  Scenario own_;
};

class FlowResume : public ::testing::Test {
 protected:
  /// Each leg serves 900 veh/h in each lane. `trouble` is called as each control is made.
  FlowResult study(const std::string& folder, int threads = 1) {
    const flow::Site site(scenario);
    made.clear();
    const auto make = [&](const std::string& name, const Scenario& own) -> std::unique_ptr<flow::FlowControl> {
      const std::string label = own.intersection.lanes == 2 ? "restriped" : name;
      if (trouble) trouble(label);
      const std::scoped_lock lock(making);
      made.insert(label);
      const Discipline discipline = own_servers(900.0 * own.intersection.lanes, 0.3);
      if (name == "best-signal-cav") return std::make_unique<WideningControl>(site, discipline);
      return std::make_unique<QueueControl>(site, discipline);
    };
    FlowResult result;
    with_threads(threads, [&] { result = run_flow_study(site, options, make, scratch / folder); });
    return result;
  }

  void interrupt_at(const std::string& control) {
    trouble = [&](const std::string& name) {
      if (name == control) throw Interrupted();
    };
    EXPECT_THROW(study("out"), Interrupted);
    trouble = nullptr;
  }

  ScratchFolder scratch;
  Scenario scenario = through_scenario({400, 400, 400, 400});
  FlowOptions options{.controls = {"lane-free", "webster", "best-signal-cav", "lane-free-restriped"}};
  std::function<void(const std::string&)> trouble;
  std::mutex making;
  std::set<std::string> made;
};

TEST_F(FlowResume, GivesTheSameBytesOnTwoThreadsAndAfterAnInterruption) {
  EXPECT_NEAR(study("whole").controls.at(3).capacity.value(), 4 * 1800, 200);
  study("two", 2);
  EXPECT_TRUE(files_of(scratch / "two") == files_of(scratch / "whole"));

  interrupt_at("restriped");
  interrupt_at("webster");
  EXPECT_THAT(made, UnorderedElementsAre("restriped", "lane-free"));
  std::vector<std::string> figures;
  options.on_progress = [&](const Progress& progress) {
    if (progress.is_result) figures.push_back(progress.step);
  };
  study("out");
  EXPECT_THAT(made, ElementsAre("webster"));
  EXPECT_TRUE(files_of(scratch / "out") == files_of(scratch / "whole"));
  const auto kept = ::testing::EndsWith("kept from an earlier run");
  EXPECT_THAT(figures, ElementsAre(kept, kept, kept, ::testing::MatchesRegex("webster: capacity 3[56].. veh/h .* s")));
}

TEST_F(FlowResume, HarmsNoEarlierResult) {
  study("out");
  const Files earlier = files_of(scratch / "out");
  options.seed = 2;
  interrupt_at("webster");
  Files now = files_of(scratch / "out");
  std::erase_if(now, [](const auto& file) { return file.first.starts_with(".lanefree-kept/"); });
  EXPECT_TRUE(now == earlier);
}

TEST_F(FlowResume, ReusesNothingFromAnotherStudy) {
  options.controls = {"lane-free", "webster"};
  options.find_capacity = false;
  const std::vector<std::function<void()>> changes = {[&] { options.seed = 2; },
                                                      [&] { options.duration = 800; },
                                                      [&] { options.warm_up = 100; },
                                                      [&] { options.replications = 2; },
                                                      [&] { options.effort = 2; },
                                                      [&] { options.breakdowns = 1; },
                                                      [&] { options.quick = true; },
                                                      [&] { options.find_capacity = true; },
                                                      [&] { scenario.safety.road_margin += 1e-12; }};
  interrupt_at("webster");
  for (const auto& change : changes) {
    change();
    interrupt_at("webster");
    EXPECT_THAT(made, ElementsAre("lane-free"));
  }
  interrupt_at("webster");
  EXPECT_TRUE(made.empty());
}

TEST_F(FlowResume, StudiesAgainWhatWasDamaged) {
  interrupt_at("webster");
  write_file(scratch / "out/.lanefree-kept/best-signal-cav/layouts/best-signal-cav.toml", "format_version = 1\n");
  std::filesystem::resize_file(scratch / "out/.lanefree-kept/lane-free.json", 100);
  study("out");
  EXPECT_THAT(made, UnorderedElementsAre("best-signal-cav", "lane-free", "webster"));
}

TEST_F(FlowResume, NeverReusesAUsersController) {
  options.controls = {"lane-free"};
  options.user_controls = {{.name = "mine"}, {.name = "yours"}};
  interrupt_at("yours");
  EXPECT_THAT(made, UnorderedElementsAre("lane-free", "mine"));
  study("out");
  EXPECT_THAT(made, UnorderedElementsAre("mine", "yours"));
}

TEST_F(FlowResume, LosesOnlyWhatADeadWorkerWasFor) {
  trouble = [](const std::string& name) {
    if (name == "best-signal-cav") throw WorkerDied("a SUMO worker died");
  };
  const FlowResult result = study("out", 2);
  EXPECT_EQ(flow::machine_failure(result), "best-signal-cav has no figures, as a SUMO worker died");
  EXPECT_NEAR(result.controls.at(1).capacity.value(), 3600, 100);
  EXPECT_EQ(result.controls.at(3).failure, "best-signal-cav failed");
  trouble = nullptr;
  EXPECT_EQ(flow::machine_failure(study("out")), "");
  EXPECT_THAT(made, UnorderedElementsAre("best-signal-cav", "restriped"));
  EXPECT_FALSE(exists(scratch / "out/.lanefree-kept"));
}

TEST_F(FlowResume, PassesOnAnErrorThatEndsTheStudy) {
  trouble = [](const std::string& name) {
    if (name == "lane-free") throw EnvironmentError("the disk is full");
  };
  EXPECT_THAT([&] { study("out", 2); }, ::testing::ThrowsMessage<EnvironmentError>(HasSubstr("the disk is full")));
  EXPECT_FALSE(exists(scratch / "out/results.json"));
}

TEST_F(FlowResume, KeepsWhatResultsJsonCannotHold) {
  const flow::KeptControls kept(scratch.path(), scenario, options);
  flow::ControlFindings findings{{.name = "lane-free", .score = Score(), .timings = {{.offered = 1.0 / 3}}},
                                 {"a note"}};
  findings.result.score.value().crossing_time = 7.0;
  findings.result.score.value().peak_jerk = std::numeric_limits<double>::infinity();
  kept.begin("lane-free");
  kept.keep(findings);
  const flow::ControlFindings found = kept.find("lane-free").value();
  EXPECT_EQ(Json(found.result), Json(findings.result));
  EXPECT_EQ(found.result.score.value().crossing_time, 7.0);
  EXPECT_EQ(found.result.timings.at(0).offered, 1.0 / 3);
  EXPECT_EQ(found.notes, findings.notes);
}

TEST_F(FlowResume, AQuickStudyIsNearTheTruthAndSaysThatItIsRough) {
  options = flow::resolve_flow_options({.controls = {"webster"}, .quick = true}, scenario);
  const FlowControlResult result = study("out").controls.at(0);
  EXPECT_NEAR(result.capacity.value(), 3600, 150);
  EXPECT_FALSE(result.capacity_interval);
  EXPECT_TRUE(result.capacity_checks.empty());
  EXPECT_LE(result.tally.runs, 8);
  EXPECT_EQ(Json::parse(read_file(scratch / "out/results.json")).at("rough"), true);
}

}  // namespace
}  // namespace lanefree::testing::resume_test
