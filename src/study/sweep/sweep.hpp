#pragma once

#include <filesystem>
#include <functional>

#include "lanefree/sweep.hpp"
#include "results/progress.hpp"
#include "sim/batch_control.hpp"
#include "study/sweep/grid.hpp"
#include "study/sweep/point_store.hpp"

namespace lanefree {

/// A failure is the point's result, so that it does not stop the others.
StoredPoint compute_point(const PointStudy& study, const BatchFactory& make_controller, const StepListener& on_step);

/// run_sweep with any controls. `open_controllers` is called with the resolved options, once the input has been
/// checked.
SweepResult run_sweep_with(const Scenario& scenario, const SweepOptions& options,
                           const std::function<BatchFactory(const StudyOptions&)>& open_controllers,
                           const std::filesystem::path& folder);

}  // namespace lanefree
