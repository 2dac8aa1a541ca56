#include <gtest/gtest.h>

#include "lanefree/error.hpp"
#include "results/folder_lock.hpp"
#include "results/staging.hpp"
#include "study/batch/capacity.hpp"
#include "study/fakes.hpp"
#include "support/files.hpp"

namespace lanefree::testing {
namespace {

using Files = std::map<std::string, std::string>;

void publish_files(const std::filesystem::path& folder, const Files& files) {
  Staging staging(folder);
  for (const auto& [name, bytes] : files) write_file(staging.path() / name, bytes);
  staging.publish();
}

Files visible_files(const std::filesystem::path& folder) {
  Files files = files_in(folder);
  files.erase(".lanefree-files");
  return files;
}

TEST(Folder, PublishingRemovesOnlyWhatAnEarlierRunPublished) {
  const ScratchFolder folder;
  publish_files(folder.path(), {{"results.json", "old"}, {"plans/03.json", "old"}, {"traces/a.json", "old"}});
  write_file(folder / "plans/99.json", "the user's");
  publish_files(folder.path(), {{"results.json", "new"}});
  EXPECT_EQ(visible_files(folder.path()), (Files{{"results.json", "new"}, {"plans/99.json", "the user's"}}));
  EXPECT_FALSE(exists(folder / "traces"));
}

TEST(Folder, AFileInTheWayStopsPublishingBeforeAnythingMoves) {
  const ScratchFolder folder;
  publish_files(folder.path(), {{"a.csv", "old"}});
  write_file(folder / "plans", "the user's");
  EXPECT_THROW(publish_files(folder.path(), {{"a.csv", "new"}, {"plans/03.json", "new"}}), EnvironmentError);
  EXPECT_EQ(visible_files(folder.path()), (Files{{"a.csv", "old"}, {"plans", "the user's"}}));
}

TEST(Folder, OnlyAScenarioThatARunWroteIsReplaced) {
  const ScratchFolder folder;
  write_file(folder / "scenario.toml", "the user's");
  EXPECT_THROW(publish_files(folder.path(), {{"scenario.toml", "old"}}), EnvironmentError);
  rename(folder / "scenario.toml", folder / "mine.toml");
  publish_files(folder.path(), {{"scenario.toml", "old"}});
  publish_files(folder.path(), {{"scenario.toml", "new"}});
  EXPECT_EQ(visible_files(folder.path()), (Files{{"mine.toml", "the user's"}, {"scenario.toml", "new"}}));
}

TEST(Folder, PublishingThatWasKilledIsCompleted) {
  const ScratchFolder folder;
  publish_files(folder.path(), {{"results.json", "old"}, {"a.csv", "old"}, {"b.csv", "old"}});
  write_file(folder / "a.csv", "new");  // moved in just before the kill
  write_file(folder / ".lanefree-ready/results.json", "new");
  write_file(folder / ".lanefree-ready/.lanefree-files", "a.csv\nresults.json\n");
  finish_publishing(folder.path());
  EXPECT_EQ(visible_files(folder.path()), (Files{{"results.json", "new"}, {"a.csv", "new"}}));
}

TEST(Folder, ARunThatNeedsItAloneKeepsOthersOut) {
  const ScratchFolder scratch;
  {
    const FolderLock first(scratch / "out", FolderLock::Use::alone);
    first.leave_gate();
    EXPECT_THROW(FolderLock(scratch / "out", FolderLock::Use::alone), EnvironmentError);
    EXPECT_THROW(FolderLock(scratch / "out", FolderLock::Use::shared), EnvironmentError);
  }
  EXPECT_FALSE(exists(scratch / "out"));
}

TEST(Folder, ShardsShareItButNotAPoint) {
  const ScratchFolder folder;
  const FolderLock first(folder.path(), FolderLock::Use::shared);
  first.claim(0);
  first.leave_gate();
  {
    const FolderLock second(folder.path(), FolderLock::Use::shared);
    second.claim(1);
    EXPECT_THROW(second.claim(0), EnvironmentError);
    EXPECT_TRUE(first.others_present());
  }
  EXPECT_FALSE(first.others_present());
  EXPECT_THROW(FolderLock(folder.path(), FolderLock::Use::alone), EnvironmentError);
}

TEST(Folder, AStudyThatFailsHarmsNoEarlierResult) {
  const ScratchFolder folder;
  const auto run = [&](const Behaviour& behaviour) {
    return run_study("capacity", three_abreast(), {.controls = {"lane-free"}, .batch_sizes = {1, 2}},
                     fake_controllers(behaviour), folder.path());
  };
  ASSERT_TRUE(run([](const Scenario& batch) { return steady_crossing(batch, 4.0); }).ok);
  const Files before = files_in(folder.path());
  EXPECT_FALSE(run([](const Scenario&) { return Crossing{}; }).ok);
  EXPECT_THROW(run([](const Scenario&) -> Crossing { throw EnvironmentError("a worker died"); }), EnvironmentError);
  EXPECT_EQ(files_in(folder.path()), before);
}

}  // namespace
}  // namespace lanefree::testing
