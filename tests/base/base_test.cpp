#include <gtest/gtest.h>

#include <algorithm>
#include <atomic>
#include <latch>
#include <thread>

#include "base/files.hpp"
#include "base/interrupt.hpp"
#include "base/parallel.hpp"
#include "base/random.hpp"
#include "base/side_by_side.hpp"
#include "base/stop_scope.hpp"
#include "base/wording.hpp"
#include "support/files.hpp"
#include "support/input_error.hpp"

namespace lanefree::testing {
namespace {

TEST(Files, ReplacesAFileAndLeavesNoDraft) {
  const ScratchFolder folder;
  const auto path = folder / "new folder/café.bin";
  const std::string bytes = std::string(200'000, 'x') + '\0' + "\r\n";
  write_file(path, "old");
  write_file(path, bytes);
  EXPECT_EQ(read_file(path), bytes);
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(path.parent_path()), {}), 1);
}

TEST(Files, AFailedWriteHarmsNothing) {
  const ScratchFolder folder;
  write_file(folder / "taken/kept", "kept");
  EXPECT_THROW(write_file(folder / "taken", "text"), EnvironmentError);
  EXPECT_THROW(write_file(folder / "taken/kept/under", "text"), EnvironmentError);
  EXPECT_EQ(read_file(folder / "taken/kept"), "kept");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 1);
}

TEST(Files, WritesThroughLinksAndKeepsPermissions) {
  const ScratchFolder folder;
  constexpr auto private_file = std::filesystem::perms::owner_read | std::filesystem::perms::owner_write;
  std::filesystem::create_symlink("runs/first", folder / "latest");
  std::filesystem::create_symlink(folder / "latest", folder / "link");
  write_file(folder / "link", "old");  // the links lead nowhere yet
  permissions(folder / "runs/first", private_file);
  write_file(folder / "link", "new");
  EXPECT_TRUE(is_symlink(folder / "link") && is_symlink(folder / "latest"));
  EXPECT_EQ(read_file(folder / "runs/first"), "new");
  EXPECT_EQ(status(folder / "runs/first").permissions(), private_file);

  std::filesystem::create_symlink("loop", folder / "loop");
  EXPECT_THROW(write_file(folder / "loop", "text"), EnvironmentError);
}

TEST(Files, SaysWhyAFileCannotBeRead) {
  const ScratchFolder folder;
  EXPECT_TRUE(
      input_error([&] { read_file(folder / "no"); }).ends_with("no: cannot be read: No such file or directory"));
  EXPECT_TRUE(input_error([&] { read_file(folder.path()); }).ends_with("Is a directory"));
}

TEST(Interrupt, ThrowsOnlyWhileRequested) {
  request_interrupt();
  EXPECT_THROW(throw_if_interrupted(), Interrupted);
  clear_interrupt();
  EXPECT_NO_THROW(throw_if_interrupted());
}

TEST(Interrupt, AScopeStopsItsOwnTasksAndNoOtherThread) {
  const std::atomic<bool> raised{true};
  {
    const StopScope scope(&raised);
    std::latch all_started(thread_count(2));  // makes each task take a thread of its own
    parallel_for(thread_count(2), [&](std::size_t) {
      all_started.arrive_and_wait();
      EXPECT_TRUE(interrupt_requested());
    });
    std::thread([] { EXPECT_FALSE(interrupt_requested()); }).join();
  }
  parallel_for(100, [](std::size_t) { EXPECT_FALSE(interrupt_requested()); });
}

TEST(Parallel, RunsEachTaskOnceEvenWhenNested) {
  std::vector<std::atomic<int>> calls(600);
  parallel_for(20, [&](std::size_t row) { parallel_for(30, [&](std::size_t column) { ++calls[row * 30 + column]; }); });
  parallel_for(0, [&](std::size_t) { ++calls[0]; });
  EXPECT_TRUE(std::ranges::all_of(calls, [](const std::atomic<int>& count) { return count == 1; }));
}

TEST(Parallel, PassesOnAnException) {
  const auto task = [](std::size_t index) {
    if (index == 7) throw InputError("seven");
  };
  EXPECT_EQ(input_error([&] { parallel_for(100, task); }), "seven");
}

TEST(Parallel, OneThreadMeansTheCallingThread) {
  std::vector<std::thread::id> ids(200);
  with_threads(1, [&] { parallel_for(ids.size(), [&](std::size_t i) { ids[i] = std::this_thread::get_id(); }); });
  EXPECT_EQ(std::ranges::count(ids, std::this_thread::get_id()), 200);
}

TEST(Parallel, AThreadWithNoLongTaskLeftHelpsInsideAnother) {
  const int threads = thread_count(2);
  const std::thread::id caller = std::this_thread::get_id();
  std::latch all_started(threads);
  std::latch all_inside(threads);
  std::atomic<int> calls{0};
  with_threads(threads, [&] {
    side_by_side(threads, [&](std::size_t) {
      all_started.arrive_and_wait();
      if (threads > 1 && std::this_thread::get_id() == caller) return;
      parallel_for(threads, [&](std::size_t) {
        all_inside.arrive_and_wait();  // for ever, unless the caller comes to help
        ++calls;
      });
    });
  });
  EXPECT_EQ(calls, threads);
}

TEST(Random, GivesTheSplitMix64Sequence) {
  Random random(0);
  EXPECT_EQ(random.next(), 0xe220a8397b1dcdafU);
  EXPECT_EQ(random.next(), 0x6e789e6aa1b965f4U);
}

TEST(Random, UniformFillsItsRangeEvenly) {
  Random random(1);
  std::vector<int> bins(4);
  for (int i = 0; i < 40'000; ++i) ++bins.at(static_cast<std::size_t>(random.uniform(-1, 3) + 1));
  for (const int count : bins) EXPECT_NEAR(count, 10'000, 400);
}

TEST(Wording, SuggestsOnlyWhatIsNear) {
  const std::vector<std::string> keys = {"mass", "max_speed", "min_speed", "max_acceleration"};
  EXPECT_EQ(likely_meant("max_sped", keys), "max_speed");
  EXPECT_EQ(likely_meant("MAX-SPEED", keys), "max_speed");
  EXPECT_EQ(likely_meant("msas", keys), "mass");
  EXPECT_EQ(likely_meant("max_acc", keys), "max_acceleration");
  EXPECT_EQ(suggestion("colour", keys), "use one of mass, max_speed, min_speed, max_acceleration");
}

TEST(Wording, KeepsUsersTextShortAndOnOneLine) {
  EXPECT_EQ(in_quotes("a\"b\\c\n"), R"("a\"b\\c\u000a")");
  EXPECT_EQ(excerpt("a\nb"), "a b");
  EXPECT_EQ(excerpt(std::string(119, 'x') + "é and more"), std::string(119, 'x') + "...");
}

}  // namespace
}  // namespace lanefree::testing
