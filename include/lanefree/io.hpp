#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "lanefree/plan.hpp"
#include "lanefree/scenario.hpp"

namespace lanefree {

/// Reads and checks a scenario, and generates its batch if it has one.
/// Each override is "KEY=VALUE", as in "types.car.max_speed=20". Throws InputError.
Scenario load_scenario(const std::filesystem::path& path, const std::vector<std::string>& overrides = {});

/// The published setting, which examples/published.toml spells out.
Scenario published_scenario(const std::vector<std::string>& overrides = {});

/// The scenario with the errors and comfort limits of `flow --preset realistic`, which docs/errors.md lists.
Scenario realistic(Scenario scenario);

/// Writes every value, defaults too: the batch's recipe if there is one, else the vehicles.
void save_scenario(const Scenario& scenario, const std::filesystem::path& path);

/// Throws InputError if the file is no plan. Whether the plan holds is for `verify` to say.
Plan load_plan(const std::filesystem::path& path);

void save_plan(const Plan& plan, const std::filesystem::path& path);

}  // namespace lanefree
