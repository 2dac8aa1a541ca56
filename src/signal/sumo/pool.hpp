#pragma once

#include <filesystem>
#include <memory>
#include <mutex>
#include <vector>

#include "signal/sumo/child.hpp"
#include "signal/sumo/job.hpp"

namespace lanefree::sumo {

/// Worker processes, started as they are first needed and kept until the pool ends. Threads may share it. Each job
/// keeps a thread waiting, so that workers and the program's own work together stay within `with_threads`.
class Pool {
 public:
  /// Starts the first worker, so that a missing SUMO shows at once. One call of `run` uses at most `most_workers`.
  explicit Pool(int most_workers);

  /// One result per job, in order. Throws WorkerDied. After an exception no idle worker is left, and the next call
  /// starts new ones.
  std::vector<JobResult> run(const std::vector<Job>& jobs);

 private:
  std::unique_ptr<Child> borrow();
  JobResult run_one(const Job& job);

  std::filesystem::path program_;
  std::size_t most_workers_;
  std::mutex mutex_;
  std::vector<std::unique_ptr<Child>> idle_;
};

}  // namespace lanefree::sumo
