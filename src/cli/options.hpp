#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "lanefree/planner.hpp"
#include "lanefree/scenario.hpp"

namespace lanefree::cli {

Option path_option(std::string name, std::string value, std::string help, std::filesystem::path& target,
                   Option::Count count = Option::Count::optional);

Option seed_option(std::uint64_t& target);
Option threads_option(int& target);
Option solver_option(Solver& target);
Option effort_option(double& target);
Option page_option(std::filesystem::path& target);

/// The scenario that a command works on, and the --set changes to it.
struct ScenarioArgument {
  std::filesystem::path path;
  std::vector<std::string> overrides;

  /// Where the path is optional, the published setting stands in for it.
  Option path_option(Option::Count count);
  Option set_option();
  Scenario load() const;
};

/// Throws, before any long work, unless each output can be written without replacing an input or another output.
/// Empty paths are passed over.
void check_outputs(const std::vector<std::filesystem::path>& outputs, std::vector<std::filesystem::path> inputs);

}  // namespace lanefree::cli
