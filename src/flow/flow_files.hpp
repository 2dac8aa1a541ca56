#pragma once

#include <filesystem>

#include "flow/junction.hpp"
#include "lanefree/flow.hpp"

namespace lanefree::flow {

/// Writes results.json, timing.json, the scenario and the three CSV tables. docs/results.md lists their keys.
void write_flow_files(const Junction& junction, const FlowOptions& options, const FlowResult& result,
                      const std::filesystem::path& folder);

}  // namespace lanefree::flow
