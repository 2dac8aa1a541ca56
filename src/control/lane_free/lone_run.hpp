#pragma once

#include <optional>

#include "model/lane_path.hpp"
#include "plan/fast/trajectory.hpp"
#include "plan/lanes/route.hpp"

// Trajectories for the one agent of a problem, alone on the road. Its frozen steps are a steady run-up to the gate.
namespace lanefree::lane_free {

/// Where an agent starts if its frozen steps are to bring it to the gate at `speed`.
State run_up_to(const Pose& gate, double speed, const fast::Agent& agent);

/// m/s: the fastest at either end of a path that leaves room to slow for each bend, or to speed up after it, on a
/// `share` of the type's limits.
struct GateSpeeds {
  double entry;
  double exit;
};
GateSpeeds gate_speeds(const LanePath& lanes, const VehicleType& type, double share);

/// The quickest that it finds, starting from the lanes and then leaving them. Sets the agent's steps.
std::optional<fast::Trajectory> quickest_run(fast::Problem& alone, const LanePath& lanes);

/// The same from a drive along a link that the exact model has made, which is dearer to find but clears the kerbs.
/// Lowers the agent's speeds at the gates to that drive's.
std::optional<fast::Trajectory> quickest_run_in_lanes(fast::Problem& alone, const lanes::Roadway& roadway,
                                                      const RoadLink& link);

/// The same manoeuvre in a step or so more or fewer, if that holds. Sets the agent's steps.
std::optional<fast::Trajectory> retimed_run(fast::Problem& alone, const fast::Trajectory& model, int steps);

}  // namespace lanefree::lane_free
