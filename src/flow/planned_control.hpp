#pragma once

#include "flow/control.hpp"

namespace lanefree::flow {

using FlowPlanner = std::function<PlannedFlow(const FlowRequest& request, const TrackSink& sink)>;

/// A control that gives every track to the verifier as it comes, and keeps none. `planner` is called from several
/// threads at once, and `scenario` must outlive the control.
std::unique_ptr<FlowControl> planned_control(const Scenario& scenario, FlowPlanner planner, double first_guess);

}  // namespace lanefree::flow
