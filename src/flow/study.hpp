#pragma once

#include <filesystem>

#include "flow/control.hpp"
#include "flow/junction.hpp"

namespace lanefree::flow {

inline constexpr double least_duration = 10.0;    ///< s
inline constexpr double most_duration = 14400.0;  ///< s
inline constexpr double most_warm_up = 3600.0;    ///< s
inline constexpr int most_replications = 200;

/// The options with their controls filled in and in order. Throws InputError.
FlowOptions resolve_flow_options(FlowOptions options);

/// What `run_flow` does, with resolved options and any controls.
FlowResult run_flow_study(const Junction& junction, const FlowOptions& options, const ControlFactory& make_control,
                          const std::filesystem::path& folder);

}  // namespace lanefree::flow
