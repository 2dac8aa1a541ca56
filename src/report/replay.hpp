#pragma once

#include <cstddef>
#include <filesystem>

#include "lanefree/plan.hpp"
#include "lanefree/scenario.hpp"
#include "report/page.hpp"

namespace lanefree::report {

// A replay is {"scenes": [...], "left_out": [key, ...]}. A scene is one batch: its key (the batch size, or a sweep
// point's index), its count of vehicles, its road, and a packed trace for each control.

/// The replay of checked results, from the files that they name. Scenes are taken until `budget` bytes are spent:
/// those at capacity first, then an even spread. Throws InputError for a file that is missing or damaged, and for a
/// plan that does not hold.
Json stored_replay(const std::filesystem::path& folder, const Json& results, std::size_t budget);

/// The replay of one well-formed plan.
Json plan_replay(const Scenario& scenario, const Plan& plan);

Json empty_replay();

}  // namespace lanefree::report
