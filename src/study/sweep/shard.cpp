#include "study/sweep/shard.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/interrupt.hpp"
#include "base/parallel.hpp"
#include "control/registry.hpp"
#include "lanefree/error.hpp"
#include "lanefree/version.hpp"
#include "model/check.hpp"
#include "results/staging.hpp"
#include "study/batch/settings.hpp"
#include "study/flow/study.hpp"
#include "study/sweep/levels.hpp"
#include "study/sweep/merge.hpp"

namespace lanefree {
namespace {

void check_sweep_options(const Scenario& scenario, const SweepOptions& options) {
  options.flow ? check_settings(scenario) : check_scenario(scenario);
  if (options.flow && !options.flow->user_controls.empty()) {
    throw InputError(
        "a sweep stores its points for other runs, so it takes no user controls; call run_flow at each point");
  }
  check_axes(scenario, options.axes);
  if (options.shard < 1 || options.shard > options.shards) {
    throw InputError(fmt::format("there is no shard {}/{}: shards count from 1", options.shard, options.shards));
  }
  if (varies(options.axes, batch_size_key) && !options.study.batch_sizes.empty()) {
    throw InputError(fmt::format("varying {} sets N, so the batch sizes cannot be given as well", batch_size_key));
  }
}

/// The default controls are those of a scenario with mixed traffic, if any point has it.
FlowOptions swept_flow_options(const FlowOptions& given, Scenario scenario, const std::vector<Axis>& axes) {
  if (varies(axes, automated_share_key)) scenario.demand.automated_share = 1.0;
  FlowOptions flow = flow::resolve_flow_options(given, scenario);
  if (has_share_axis(axes) && std::ranges::none_of(flow.controls, reads_automated_share)) {
    throw InputError(fmt::format("only the control mixed reads {}; add it to the controls", automated_share_key));
  }
  return flow;
}

PointStudy study_of(const Manifest& manifest, int index) {
  return study_at(manifest.scenario, {.study = manifest.options, .axes = manifest.axes, .flow = manifest.flow}, index);
}

Manifest::Entry entry_at(const Manifest& manifest, int index, const std::string& sumo) {
  throw_if_interrupted();
  try {
    return {.fingerprint = study_of(manifest, index).fingerprint(sumo)};
  } catch (const InputError& error) {
    return {.error = error.what()};
  }
}

}  // namespace

Manifest plan_sweep(const Scenario& given, const SweepOptions& options) {
  Scenario scenario = given;
  if (varies(options.axes, pedestrians_key)) scenario.demand.pedestrians_by_leg.clear();  // each value is every leg's
  check_sweep_options(scenario, options);
  Manifest manifest{std::string(version()), scenario, {}, options.axes};
  if (options.flow) {
    if (options.flow->quick) throw InputError("a sweep cannot be quick: rough figures would blur its trends");
    const FlowOptions& flow = manifest.flow.emplace(swept_flow_options(*options.flow, scenario, options.axes));
    manifest.options = {.controls = flow.controls, .effort = flow.effort, .seed = flow.seed, .threads = flow.threads};
  } else {
    manifest.options = options.study;
    if (options.study.batch_sizes.empty()) manifest.options.batch_sizes = sweep_sizes(scenario);
    manifest.options = resolve_options(manifest.options, scenario);
  }
  std::vector<Manifest::Entry>& entries = manifest.entries;
  entries.resize(grid_size(options.axes));
  const std::string& sumo = manifest.sumo_version = sumo_release_for(manifest.options.controls);
  with_threads(manifest.options.threads, [&] {
    parallel_for(entries.size(), [&](std::size_t index) { entries[index] = entry_at(manifest, index, sumo); });
  });
  if (std::ranges::all_of(entries, &std::string::empty, &Manifest::Entry::fingerprint)) {
    throw InputError(fmt::format("no point of the grid can be run; at {}: {}",
                                 describe_values(options.axes, values_at(options.axes, 0)), entries[0].error));
  }
  return manifest;
}

Shard::Shard(Manifest manifest, int shard, int shards, std::filesystem::path folder)
    : manifest_(std::move(manifest)), folder_(std::move(folder)), lock_(folder_, FolderLock::Use::shared) {
  refuse_newer_results(folder_);
  const bool under_way = holds_manifest(folder_, manifest_);
  if (!under_way && lock_.others_present()) lock_.refuse();
  for (int index = shard - 1; index < std::ssize(manifest_.entries); index += shards) {
    if (!manifest_.entries[index].error.empty()) continue;
    lock_.claim(index);
    to_do_.push_back(index);
  }
  reused_ = std::erase_if(to_do_, [&](int index) {
    throw_if_interrupted();
    const std::optional<StoredPoint> stored = load_point(point_folder(index), manifest_.controls_at(index));
    return stored && !stored->retry;
  });
  if (!under_way) save_manifest(manifest_, folder_);  // last, so that a refusal leaves the folder as it was
  lock_.leave_gate();
}

PointStudy Shard::study(int index) const { return study_of(manifest_, index); }

std::filesystem::path Shard::point_folder(int index) const {
  return store_of(folder_) / manifest_.entries.at(index).fingerprint;
}

void Shard::keep(int index, StoredPoint point) {
  to_retry_ += point.retry ? 1 : 0;
  save_point(std::move(point), point_folder(index));
  ++computed_;
}

void Shard::keep_packed(int index, const std::string& packed) {
  unpack_point(packed, point_folder(index));
  const std::optional<StoredPoint> stored = load_point(point_folder(index), manifest_.controls_at(index));
  if (!stored) return keep_failure(index, "the worker's result arrived damaged");
  to_retry_ += stored->retry ? 1 : 0;
  ++computed_;
}

void Shard::keep_failure(int index, const std::string& reason) {
  const PointStudy point = study(index);
  keep(index, {.scenario = point.scenario, .batch_sizes = point.options.batch_sizes, .error = reason, .retry = true});
}

SweepResult Shard::finish(const StepListener& on_step) {
  // Merging is left to the last shard out, so that a large array does not queue up to do it over and over.
  lock_.enter_gate();
  SweepResult result;
  if (!lock_.others_present()) {
    on_step("sharing plans between points and writing the report", 1.0);
    with_threads(manifest_.options.threads, [&] { result = merge_sweep(manifest_, folder_); });
  }
  std::tie(result.computed, result.reused, result.to_retry) = std::tie(computed_, reused_, to_retry_);
  return result;
}

}  // namespace lanefree
