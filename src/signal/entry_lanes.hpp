#pragma once

#include <vector>

#include "base/random.hpp"
#include "model/road.hpp"
#include "signal/sumo/job.hpp"

namespace lanefree::signals {

/// Leaves each arrival at a roundabout one lane to take. Where it had two, the lane is drawn by the capacity manual's
/// lane use, whatever the queues are then. `road` is the roundabout's, and `rates` are by movement.
void assign_entry_lanes(sumo::Stream& stream, const Road& road, const std::vector<double>& rates, Random random);

}  // namespace lanefree::signals
