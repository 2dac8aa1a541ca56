#pragma once

#include "lanefree/scenario.hpp"
#include "model/flow_run.hpp"

namespace lanefree::rolling {

struct Options {
  double effort = 1.0;  ///< scales the search for each vehicle's place

  /// For tests: asked with the time after each search that succeeds, which then counts as failed if it returns true.
  std::function<bool(double)> fail;
};

/// Lane-free control on a rolling horizon. The result does not depend on the number of threads.
/// Throws InputError if a vehicle cannot make its movement even alone on the road.
PlannedFlow coordinate(const Scenario& scenario, const FlowRequest& request, const Options& options,
                       const TrackSink& sink);

}  // namespace lanefree::rolling
