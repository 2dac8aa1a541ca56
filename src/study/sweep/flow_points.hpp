#pragma once

#include <filesystem>

#include "results/json.hpp"
#include "study/flow/options_json.hpp"
#include "study/sweep/manifest.hpp"
#include "study/sweep/point_store.hpp"

// What a sweep of sustained flow does in place of a sweep of batches.
namespace lanefree {

/// Runs the flow study, and keeps its figures and its traces at capacity.
void compute_flow_point(const Scenario& scenario, const FlowOptions& options, const StepListener& on_step,
                        StoredPoint& point);

/// Copies a stored point's files under `prefix` in the stage, and names them so in its figures.
std::vector<FlowControlResult> stage_flow_point(StoredPoint& point, const std::filesystem::path& folder,
                                                const std::filesystem::path& stage, const std::string& prefix);

/// A point's "controls" in results.json.
Json flow_point_json(const SweepResult& result, const SweepPoint& point);

std::string flow_sweep_csv(const SweepResult& result, const std::vector<std::string>& controls);

}  // namespace lanefree
