#pragma once

#include <filesystem>

#include "cli/console.hpp"
#include "lanefree/sweep.hpp"

namespace lanefree::cli {

/// Prints the outcome of `capacity` or `signal`.
Exit conclude_study(Console& console, const StudyResult& result, const StudyOptions& options,
                    const std::filesystem::path& folder);

/// Prints the outcome of `sweep`, or of `report` on a sweep.
Exit conclude_sweep(Console& console, const SweepResult& result, const std::filesystem::path& folder);

}  // namespace lanefree::cli
