#pragma once

#include <optional>
#include <vector>

#include "signal/shared_simulator.hpp"
#include "sim/flow_control.hpp"

namespace lanefree::best_signal {

/// A junction and the way that its signal is timed at capacity.
struct Design {
  Scenario scenario;  ///< with the phases, which have no green times
  SignalPolicy policy = SignalPolicy::webster;
  std::optional<double> cycle;  ///< s; none for Webster's own

  /// By movement, the factor on its volume when the green is shared out. Empty for Webster's own splits.
  std::vector<double> weights;

  bool is_given = false;  ///< has the junction's own lanes and phases
  double scale = 0.0;     ///< the multiple of the demand that it carried in the search
};

/// The scenario on another intersection with the same movements, each of which keeps its volume.
Scenario on_intersection(Scenario scenario, Intersection intersection);

/// Volumes by movement, as the splits are worked out from them.
std::vector<double> weighted(const Design& design, std::vector<double> volumes);

/// The settings that hold the signal to the design's cycle.
SignalSettings settings_at_capacity(const Design& design);

/// With the timings for capacity, whatever the jobs' demand. A job that brings no people gets the scenario's.
std::vector<flow::Outcome> run_at_capacity(const Design& design, std::vector<flow::Job> jobs, RoadUserKind drivers,
                                           const std::shared_ptr<SharedSimulator>& sumo);

/// With Webster's timings for each job's demand, and no longer a cycle than at capacity.
std::vector<flow::Outcome> run_off_peak(const Design& design, const std::vector<flow::Job>& jobs, RoadUserKind drivers,
                                        const std::shared_ptr<SharedSimulator>& sumo);

}  // namespace lanefree::best_signal
