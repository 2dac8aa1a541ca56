#pragma once

#include <filesystem>

#include "model/options.hpp"
#include "results/progress.hpp"
#include "sim/flow_control.hpp"
#include "study/flow/site.hpp"

namespace lanefree::flow {

inline constexpr OptionRange duration_range{"duration", 10, 14400};  ///< s
inline constexpr OptionRange warm_up_range{"warm_up", 0, 3600};      ///< s
inline constexpr OptionRange replications_range{"replications", 1, 200};

/// The options with their controls filled in and in order. Throws InputError.
FlowOptions resolve_flow_options(FlowOptions options, const Scenario& scenario);

/// Studies each control, and writes the scenario, plans and traces in `folder`. A control that refuses the scenario, as
/// one on lane paths may refuse a long vehicle, or that fails, does not stop the others.
FlowResult study_controls(const Scenario& scenario, const FlowOptions& options, const ControlFactory& make_control,
                          const std::filesystem::path& folder, const StepListener& on_step);

/// Names a built-in control that the machine failed, and says how; empty if there is none. The same study can resume.
std::string machine_failure(const FlowResult& result);

/// What `run_flow` does, with resolved options and any controls.
FlowResult run_flow_study(const Site& site, const FlowOptions& options, const ControlFactory& make_control,
                          const std::filesystem::path& folder);

}  // namespace lanefree::flow
