#pragma once

#include "sim/flow_control.hpp"
#include "sim/zone_controller.hpp"

namespace lanefree::flow {

using FlowPlanner =
    std::function<PlannedFlow(const FlowRequest& request, const TrackSink& sink, const PeopleSink& people)>;

/// One run, with its tracks verified and what was driven judged. With `mixed`, some vehicles have human drivers.
Outcome judged_run(const Scenario& scenario, const Job& job, const FlowPlanner& planner, bool mixed);

/// A control that gives every track to the verifier as it comes, and keeps none. `planner` is called from several
/// threads at once, and `scenario` must outlive the control.
std::unique_ptr<FlowControl> planned_control(const Scenario& scenario, FlowPlanner planner, double first_guess);

using ZoneControllerFactory = std::function<std::unique_ptr<sim::ZoneController>(std::uint64_t seed)>;

/// The same, with each run simulated under a controller of its own.
std::unique_ptr<FlowControl> looped_control(const Scenario& scenario, ZoneControllerFactory make, double first_guess);

}  // namespace lanefree::flow
