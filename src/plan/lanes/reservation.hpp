#pragma once

#include "lanefree/scenario.hpp"
#include "model/flow_run.hpp"

// Automated vehicles with no signal, on fixed lane paths.
namespace lanefree::lanes {

enum class Policy {
  whole_junction,  ///< first come, first served; crossing paths take the junction in turns
  conflict_point,  ///< each vehicle books only the places where its path meets another
};

/// Throws InputError if a vehicle cannot keep to its lanes even alone on the road.
PlannedFlow reserve_flow(const Scenario& scenario, const FlowRequest& request, Policy policy, const TrackSink& sink);

}  // namespace lanefree::lanes
