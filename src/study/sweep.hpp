#pragma once

#include <filesystem>
#include <functional>

#include "lanefree/sweep.hpp"
#include "study/controller.hpp"

namespace lanefree {

/// run_sweep with any controls. `open_controllers` is called with the resolved options, once the input has been
/// checked.
SweepResult run_sweep_with(const Scenario& scenario, SweepOptions options,
                           const std::function<ControllerFactory(const StudyOptions&)>& open_controllers,
                           const std::filesystem::path& folder);

}  // namespace lanefree
