#pragma once

#include <filesystem>

#include "study/sweep/manifest.hpp"

namespace lanefree {

/// Shares plans between the points in a folder's store, and publishes results.json, sweep.csv and report.html.
/// The outcome depends on the stored points alone, not on who wrote them or when. The caller holds the folder's gate.
SweepResult merge_sweep(const Manifest& manifest, const std::filesystem::path& folder);

}  // namespace lanefree
