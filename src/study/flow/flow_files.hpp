#pragma once

#include <filesystem>

#include "lanefree/flow.hpp"
#include "study/flow/site.hpp"

namespace lanefree::flow {

/// Writes results.json, timing.json and the CSV tables. docs/results.md lists their keys.
void write_flow_files(const Site& site, const FlowOptions& options, const FlowResult& result,
                      const std::filesystem::path& folder);

/// The scenario as a flow's results hold it: with the margins that its errors need, by which its plans are judged.
Scenario stored_scenario(const Scenario& given);

}  // namespace lanefree::flow
