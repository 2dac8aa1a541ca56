#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "results/folder_lock.hpp"
#include "results/progress.hpp"
#include "study/sweep/grid.hpp"
#include "study/sweep/manifest.hpp"
#include "study/sweep/point_store.hpp"

namespace lanefree {

/// Checks a sweep, resolves its options and names its points. Throws InputError.
Manifest plan_sweep(const Scenario& given, const SweepOptions& options);

/// One run's part of a sweep, reserved in the folder for as long as it lives. It stores points, wherever they were
/// computed.
class Shard {
 public:
  /// Part `shard` of `shards`, from 1. Throws EnvironmentError if another run has any of it, and InputError if the
  /// folder has a newer format.
  Shard(Manifest manifest, int shard, int shards, std::filesystem::path folder);

  const Manifest& manifest() const { return manifest_; }

  /// The indices of the valid points that the folder lacked at the start.
  const std::vector<int>& to_do() const { return to_do_; }

  PointStudy study(int index) const;

  void keep(int index, StoredPoint point);
  void keep_packed(int index, const std::string& packed);

  /// Records a failure of the machine, so that the next run tries the point again.
  void keep_failure(int index, const std::string& reason);

  /// Merges the folder's points, unless another shard is still running.
  SweepResult finish(const StepListener& on_step);

 private:
  std::filesystem::path point_folder(int index) const;

  Manifest manifest_;
  std::filesystem::path folder_;
  FolderLock lock_;
  std::vector<int> to_do_;
  int computed_ = 0;
  int reused_ = 0;
  int to_retry_ = 0;
};

}  // namespace lanefree
