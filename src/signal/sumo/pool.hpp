#pragma once

#include <filesystem>
#include <memory>
#include <vector>

#include "signal/sumo/child.hpp"
#include "signal/sumo/job.hpp"

namespace lanefree::sumo {

/// Worker processes, started as they are first needed and kept until the pool ends.
class Pool {
 public:
  /// Starts the first worker, so that a missing SUMO shows at once.
  explicit Pool(int most_workers);

  /// One result per job, in order. After an exception no worker is left, and the next call starts new ones.
  std::vector<JobResult> run(const std::vector<Job>& jobs);

 private:
  void grow_to(std::size_t count);
  std::vector<JobResult> deal_out(const std::vector<Job>& jobs);

  std::filesystem::path program_;
  std::size_t most_workers_;
  std::vector<std::unique_ptr<Child>> workers_;
};

}  // namespace lanefree::sumo
