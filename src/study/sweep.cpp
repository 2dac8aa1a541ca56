#include "study/sweep.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/interrupt.hpp"
#include "base/parallel.hpp"
#include "lanefree/error.hpp"
#include "lanefree/version.hpp"
#include "model/check.hpp"
#include "study/folder_lock.hpp"
#include "study/grid.hpp"
#include "study/merge.hpp"
#include "study/point_store.hpp"
#include "study/settings.hpp"

namespace lanefree {
namespace {

void check_sweep_options(const Scenario& scenario, const SweepOptions& options) {
  check_scenario(scenario);
  check_axes(scenario, options.axes);
  if (options.shard < 1 || options.shard > options.shards) {
    throw InputError(fmt::format("there is no shard {}/{}: shards count from 1", options.shard, options.shards));
  }
  if (varies(options.axes, batch_size_key) && !options.study.batch_sizes.empty()) {
    throw InputError(fmt::format("varying {} sets N, so the batch sizes cannot be given as well", batch_size_key));
  }
}

Manifest plan_sweep(const Scenario& scenario, const SweepOptions& options) {
  Manifest manifest{std::string(version()), scenario, options.study, options.axes, {}};
  manifest.entries.resize(grid_size(options.axes));
  parallel_for(manifest.entries.size(), [&](std::size_t index) {
    throw_if_interrupted();
    try {
      manifest.entries[index].fingerprint = study_at(scenario, options, index).fingerprint();
    } catch (const InputError& error) {
      manifest.entries[index].error = error.what();
    }
  });
  if (std::ranges::all_of(manifest.entries, &std::string::empty, &Manifest::Entry::fingerprint)) {
    throw InputError(fmt::format("no point of the grid can be run; at {}: {}",
                                 describe_values(options.axes, values_at(options.axes, 0)), manifest.entries[0].error));
  }
  return manifest;
}

/// A failure is the point's result, so that it does not stop the others.
StoredPoint compute_point(const PointStudy& study, const ControllerFactory& make_controller,
                          const StepListener& on_step) {
  StoredPoint point{.scenario = study.scenario, .batch_sizes = study.options.batch_sizes};
  try {
    point.curves = search_capacity(study.scenario, study.options, make_controller, {}, on_step);
  } catch (const Interrupted&) {
    throw;
  } catch (const InputError& error) {
    point.error = error.what();
  } catch (const std::exception& error) {
    point.error = error.what();
    point.retry = true;
  }
  throw_if_interrupted();  // a search that was cut short must not be stored as a result
  return point;
}

/// Reserves this shard's points, and returns the indices of the valid ones.
std::vector<int> join_sweep(const Manifest& manifest, const SweepOptions& options, const FolderLock& lock,
                            const std::filesystem::path& folder) {
  const bool under_way = holds_manifest(folder, manifest);
  if (!under_way && lock.others_present()) lock.refuse();
  std::vector<int> mine;
  for (int index = 0; index < std::ssize(manifest.entries); ++index) {
    if (index % options.shards != options.shard - 1 || !manifest.entries[index].error.empty()) continue;
    lock.claim(index);
    mine.push_back(index);
  }
  if (!under_way) save_manifest(manifest, folder);
  return mine;
}

SweepResult run_shard(const Manifest& manifest, const SweepOptions& options, const ControllerFactory& make_controller,
                      const std::filesystem::path& folder) {
  const FolderLock lock(folder, FolderLock::Use::shared);
  std::vector<int> to_do = join_sweep(manifest, options, lock, folder);
  lock.leave_gate();
  const auto point_folder = [&](int index) { return store_of(folder) / manifest.entries[index].fingerprint; };
  const int reused = std::erase_if(to_do, [&](int index) {
    const std::optional<StoredPoint> stored = load_point(point_folder(index));
    return stored && !stored->retry;
  });

  const StepListener on_step = timed_progress(options.study.on_progress);
  int computed = 0;
  int to_retry = 0;
  for (const int index : to_do) {
    StoredPoint point = compute_point(study_at(manifest.scenario, options, index), make_controller,
                                      [&](const std::string& step, double share) {
                                        on_step(fmt::format("point {} of {}: {}", computed + 1, to_do.size(), step),
                                                (computed + share) / to_do.size());
                                      });
    to_retry += point.retry ? 1 : 0;
    save_point(std::move(point), point_folder(index));
    ++computed;
  }

  // Merging is left to the last shard out, so that a large array does not queue up to do it over and over.
  lock.enter_gate();
  SweepResult result;
  if (!lock.others_present()) {
    on_step("sharing plans between points and writing the report", 1.0);
    result = merge_sweep(manifest, folder);
  }
  std::tie(result.computed, result.reused, result.to_retry) = std::tie(computed, reused, to_retry);
  return result;
}

}  // namespace

SweepResult run_sweep_with(const Scenario& scenario, SweepOptions options,
                           const std::function<ControllerFactory(const StudyOptions&)>& open_controllers,
                           const std::filesystem::path& folder) {
  check_sweep_options(scenario, options);
  options.study = resolve_options(std::move(options.study), scenario);
  SweepResult result;
  with_threads(options.study.threads, [&] {
    const Manifest manifest = plan_sweep(scenario, options);
    result = run_shard(manifest, options, open_controllers(options.study), folder);
  });
  return result;
}

SweepResult run_sweep(const Scenario& scenario, const SweepOptions& options, const std::filesystem::path& folder) {
  return run_sweep_with(scenario, options, real_controllers, folder);
}

}  // namespace lanefree
