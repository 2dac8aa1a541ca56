#pragma once

#include <filesystem>

#include "cli/console.hpp"
#include "lanefree/flow.hpp"

namespace lanefree::cli {

/// Prints the outcome of `flow`.
Exit conclude_flow(Console& console, const FlowResult& result, const Demand& demand,
                   const std::filesystem::path& folder, bool is_rough);

}  // namespace lanefree::cli
