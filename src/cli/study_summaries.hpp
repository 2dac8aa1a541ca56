#pragma once

#include <filesystem>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <string_view>

#include "cli/console.hpp"
#include "lanefree/sweep.hpp"

namespace lanefree::cli {

/// "16,543", or a dash for none.
std::string flow_text(std::optional<double> flow);

/// What --json prints: `lead`, then all of results.json.
std::string with_results(nlohmann::ordered_json lead, const std::filesystem::path& folder);

/// Says where the results are.
std::string written_line(const std::filesystem::path& folder, std::string_view table_file);

/// Prints the outcome of `capacity` or `signal`.
Exit conclude_study(Console& console, const StudyResult& result, const StudyOptions& options,
                    const std::filesystem::path& folder);

/// Prints the outcome of `sweep`, or of `report` on a sweep.
Exit conclude_sweep(Console& console, const SweepResult& result, const std::filesystem::path& folder);

}  // namespace lanefree::cli
