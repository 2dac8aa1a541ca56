#pragma once

#include "lanefree/plan.hpp"
#include "plan/fast/trajectory.hpp"

namespace lanefree::fast {

/// The acceleration and steering that make the exact model follow a trajectory, and the states that they lead to.
/// A little feedback, applied here and not on the road, keeps the step table's error from adding up.
Track steer_along(const Agent& agent, const Trajectory& path, double duration);

}  // namespace lanefree::fast
