#include <fmt/core.h>

#include "base/interrupt.hpp"
#include "base/parallel.hpp"
#include "lanefree/error.hpp"
#include "lanefree/report.hpp"
#include "lanefree/sweep.hpp"
#include "results/folder_lock.hpp"
#include "results/staging.hpp"
#include "study/sweep/merge.hpp"
#include "study/sweep/point_store.hpp"

namespace lanefree {
namespace {

using Folders = std::vector<std::filesystem::path>;

/// The sweep that all the folders are part of. The first need not hold any of it yet.
Manifest common_manifest(const std::filesystem::path& folder, const Folders& shard_folders) {
  for (const auto& shard : shard_folders) {
    if (!holds_sweep(shard)) throw InputError(fmt::format("{}: no sweep was run in this folder", shard.string()));
  }
  const auto& first = holds_sweep(folder) ? folder : shard_folders.front();
  Manifest manifest = load_manifest(first);
  for (const auto& shard : shard_folders) {
    if (shard != first && manifest_text(load_manifest(shard)) != manifest_text(manifest)) {
      throw InputError(
          fmt::format("{} and {} hold different sweeps; shards must have the same scenario, grid, options "
                      "and releases of lanefree and SUMO",
                      first.string(), shard.string()));
    }
  }
  return manifest;
}

/// Takes in each point that the folder lacks, or has only as a failure to try again.
void gather_points(const Manifest& manifest, const std::filesystem::path& shard, const std::filesystem::path& folder) {
  for (int index = 0; index < std::ssize(manifest.entries); ++index) {
    throw_if_interrupted();
    const Manifest::Entry& entry = manifest.entries[index];
    const auto from = store_of(shard) / entry.fingerprint;
    const auto to = store_of(folder) / entry.fingerprint;
    if (entry.fingerprint.empty() || !exists(from)) continue;
    if (const auto held = load_point(to, manifest.controls_at(index)); !held || held->retry)
      unpack_point(pack_point(from), to);
  }
}

bool any_point_stored(const Manifest& manifest, const std::filesystem::path& folder) {
  for (int index = 0; index < std::ssize(manifest.entries); ++index) {
    const Manifest::Entry& entry = manifest.entries[index];
    if (entry.error.empty() && load_point(store_of(folder) / entry.fingerprint, manifest.controls_at(index)))
      return true;
  }
  return false;
}

}  // namespace

std::optional<SweepResult> refresh_report(const std::filesystem::path& folder, const Folders& shard_folders,
                                          int threads) {
  std::error_code error;
  if (shard_folders.empty() && !is_directory(folder, error)) {
    throw InputError(
        fmt::format("{}: this is no folder; give the one that capacity, flow, signal or sweep wrote", folder.string()));
  }
  const FolderLock lock(folder, FolderLock::Use::shared);
  finish_publishing(folder);
  std::optional<SweepResult> result;
  if (holds_sweep(folder) || !shard_folders.empty()) {
    const Manifest manifest = common_manifest(folder, shard_folders);
    if (!holds_sweep(folder)) save_manifest(manifest, folder);
    for (const auto& shard : shard_folders) gather_points(manifest, shard, folder);
    // A sweep that has nothing to show yet does not displace the results that were there before it.
    if (any_point_stored(manifest, folder) || !exists(folder / "results.json", error)) {
      with_threads(threads, [&] { result = merge_sweep(manifest, folder); });
    }
  }
  if (!result) write_report(folder);
  return result;
}

}  // namespace lanefree
