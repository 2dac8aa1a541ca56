#pragma once

#include <filesystem>

#include "lanefree/plan.hpp"
#include "lanefree/scenario.hpp"

namespace lanefree {

/// Writes report.html in a folder, from the results.json there and the files that it names.
void write_report(const std::filesystem::path& folder);

/// Writes a page for one plan, with its verdict, score and replay.
void write_plan_report(const Scenario& scenario, const Plan& plan, const std::filesystem::path& page);

}  // namespace lanefree
