#pragma once

#include <filesystem>
#include <functional>

#include "lanefree/sweep.hpp"
#include "study/controller.hpp"
#include "study/grid.hpp"
#include "study/point_store.hpp"
#include "study/progress.hpp"

namespace lanefree {

/// A failure is the point's result, so that it does not stop the others.
StoredPoint compute_point(const PointStudy& study, const ControllerFactory& make_controller,
                          const StepListener& on_step);

/// run_sweep with any controls. `open_controllers` is called with the resolved options, once the input has been
/// checked.
SweepResult run_sweep_with(const Scenario& scenario, const SweepOptions& options,
                           const std::function<ControllerFactory(const StudyOptions&)>& open_controllers,
                           const std::filesystem::path& folder);

}  // namespace lanefree
