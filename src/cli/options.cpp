#include "cli/options.hpp"

#include <fmt/core.h>

#include "base/writable.hpp"
#include "cli/values.hpp"
#include "lanefree/error.hpp"
#include "lanefree/io.hpp"

namespace lanefree::cli {
namespace {

bool same_file(const std::filesystem::path& one, const std::filesystem::path& other) {
  std::error_code error;
  if (one.empty() || other.empty() || std::filesystem::is_other(one, error)) return false;
  const auto resolved = [&](const auto& path) { return weakly_canonical(absolute(path, error), error); };
  return resolved(one) == resolved(other) && !error;
}

}  // namespace

Option path_option(std::string name, std::string value, std::string help, std::filesystem::path& target,
                   Option::Count count) {
  const auto take = [&target](const std::string& text) {
    if (text.empty()) throw InputError("a path cannot be empty");
    target = text;
  };
  return {std::move(name), std::move(value), std::move(help), take, count};
}

Option seed_option(std::uint64_t& target) {
  return {"--seed", "N", "Seeds the search and the drivers (default 1); routes follow batch.seed",
          [&target](const std::string& text) { target = parse_seed(text); }};
}

Option threads_option(int& target) {
  return {"--threads", "N", "Cores to use (default 0, for all); results do not depend on it",
          [&target](const std::string& text) { target = parse_whole(text, threads_range); }};
}

Option solver_option(Solver& target) {
  return {"--solver", "fast|dual", "Our own planner (default), or the published formulation on Ipopt",
          [&target](const std::string& text) { target = solver_named(text); }};
}

Option effort_option(double& target) {
  return {"--effort", "X", "Planning effort (default 1): 0.1 is a quick look, 10 a long hunt",
          [&target](const std::string& text) { target = parse_number(text, effort_range); }};
}

Option page_option(std::filesystem::path& target) {
  return path_option("--report", "PAGE.html", "Also write a page with the score and a replay", target);
}

Option ScenarioArgument::path_option(Option::Count count) {
  const bool required = count == Option::Count::required;
  return cli::path_option("SCENARIO", "", required ? "A TOML scenario" : "A TOML scenario (default: the published one)",
                          path, count);
}

Option ScenarioArgument::set_option() {
  return {"--set", "KEY=VALUE", "Change a scenario key, as in types.car.max_speed=20 (repeatable)",
          [this](const std::string& text) { overrides.push_back(text); }, Option::Count::repeatable};
}

Scenario ScenarioArgument::load() const {
  return path.empty() ? published_scenario(overrides) : load_scenario(path, overrides);
}

void check_outputs(const std::vector<std::filesystem::path>& outputs, std::vector<std::filesystem::path> inputs) {
  for (const auto& output : outputs) {
    if (output.empty()) continue;
    for (const auto& other : inputs) {
      if (same_file(output, other)) {
        throw InputError(fmt::format("{}: this command already uses that file; choose another name for the output",
                                     output.string()));
      }
    }
    check_file_writable(output);
    inputs.push_back(output);
  }
}

}  // namespace lanefree::cli
