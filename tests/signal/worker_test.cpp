#include <gmock/gmock.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <fstream>

#include "base/files.hpp"
#include "base/interrupt.hpp"
#include "fixtures.hpp"
#include "lanefree/error.hpp"
#include "support/files.hpp"

namespace lanefree::testing {
namespace {

using SumoWorker = WithSumo;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

/// The processes that this one has started and not yet reaped.
std::vector<pid_t> own_children() {
  std::vector<pid_t> children;
  for (const auto& entry : std::filesystem::directory_iterator("/proc")) {
    std::ifstream stat(entry.path() / "stat");
    std::string line;
    if (!std::getline(stat, line) || line.find(')') == std::string::npos) continue;
    if (std::atoi(line.c_str() + line.rfind(')') + 4) == ::getpid()) children.push_back(std::stoi(line));
  }
  return children;
}

/// Stands in for the worker while it lives.
class WorkerOverride {
 public:
  explicit WorkerOverride(const std::filesystem::path& program) {
    ::setenv("LANEFREE_SUMO_WORKER", program.c_str(), 1);
  }
  ~WorkerOverride() { ::unsetenv("LANEFREE_SUMO_WORKER"); }
};

TEST(SumoMissing, SaysWhatToInstall) {
  const ScratchFolder scratch;
  const WorkerOverride missing(scratch / "worker");
  EXPECT_THAT([] { SignalSimulator(1); }, ThrowsMessage<EnvironmentError>(HasSubstr("apt install sumo")));

  write_file(scratch / "worker", "#!/bin/sh\necho 'libsumocpp.so: cannot open' >&2\nexit 127\n");
  std::filesystem::permissions(scratch / "worker", std::filesystem::perms::owner_all);
  EXPECT_THAT([] { SignalSimulator(1); }, ThrowsMessage<EnvironmentError>(::testing::AllOf(
                                              HasSubstr("libsumocpp.so: cannot open"), HasSubstr("apt install sumo"))));
  EXPECT_THAT(own_children(), ::testing::IsEmpty());
}

TEST_F(SumoWorker, ACrashIsReportedAndTheNextRunStartsAfresh) {
  const Scenario scenario = busy_scenario(1);
  {
    SignalSimulator simulator(2);
    const auto before = simulator.run(scenario, {pressure_humans}).replications.back().crossing_time;
    ASSERT_THAT(own_children().size(), ::testing::AnyOf(1, 2));
    for (const pid_t worker : own_children()) ::kill(worker, SIGKILL);
    EXPECT_THAT([&] { simulator.run(scenario, {pressure_humans}); },
                ThrowsMessage<EnvironmentError>(HasSubstr("a SUMO worker died before its run was done: signal 9")));
    EXPECT_THAT(own_children(), ::testing::IsEmpty());
    EXPECT_EQ(simulator.run(scenario, {pressure_humans}).replications.back().crossing_time, before);
  }
  EXPECT_THAT(own_children(), ::testing::IsEmpty());
}

TEST_F(SumoWorker, AnInterruptEndsTheWaitForAStuckWorker) {
  SignalSimulator simulator(1);
  const Scenario scenario = busy_scenario(1);
  simulator.run(scenario, {pressure_automated});
  ::kill(own_children().at(0), SIGSTOP);
  request_interrupt();
  EXPECT_THROW(simulator.run(scenario, {pressure_automated}), Interrupted);
  clear_interrupt();
  EXPECT_THAT(own_children(), ::testing::IsEmpty());
}

TEST_F(SumoWorker, EndsWhenItsParentIsKilled) {
  ::prctl(PR_SET_CHILD_SUBREAPER, 1);  // the orphan comes to us, so that we can wait for it
  const pid_t parent = ::fork();
  ASSERT_GE(parent, 0);
  if (parent == 0) {
    const SignalSimulator simulator(1);
    ::raise(SIGKILL);
  }
  int status = 0;
  ASSERT_EQ(::waitpid(parent, &status, 0), parent);
  EXPECT_TRUE(WIFSIGNALED(status));
  EXPECT_GT(::wait(&status), 0);
  EXPECT_EQ(status, 0);
  ::prctl(PR_SET_CHILD_SUBREAPER, 0);
}

}  // namespace
}  // namespace lanefree::testing
