#pragma once

#include <filesystem>
#include <string_view>

#include "sim/batch_control.hpp"

namespace lanefree {

/// run_capacity or run_signal, as `kind` says, with resolved options and any controls.
StudyResult run_study(std::string_view kind, const Scenario& scenario, const StudyOptions& options,
                      const BatchFactory& make_controller, const std::filesystem::path& folder);

}  // namespace lanefree
