#pragma once

#include <filesystem>
#include <string>

#include "cli/console.hpp"
#include "lanefree/planner.hpp"
#include "lanefree/verify.hpp"

namespace lanefree::cli {

Summary plan_summary(const Scenario& scenario, const PlanSummary& planned, const std::filesystem::path& output);
Summary verdict_summary(const Scenario& scenario, const Plan& plan, const Verdict& verdict);

/// For a command whose whole result is one file.
Summary written_summary(const std::filesystem::path& path);

std::string error_json(const std::string& message);

}  // namespace lanefree::cli
