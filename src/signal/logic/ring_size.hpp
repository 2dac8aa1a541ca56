#pragma once

#include "model/road.hpp"
#include "signal/logic/ring.hpp"

namespace lanefree::signals {

/// The usual ring for the road's lanes, or the smallest larger one that its legs fit. The road has a roundabout's lane
/// use, and `widest` is its widest vehicle, in metres. Throws InputError if no ring of a sensible size will do.
Ring ring_for(const Road& road, double widest);

/// A link's first and last lanes at their stop lines.
Pose lane_in(const Road& road, const RoadLink& link);
Pose lane_out(const Road& road, const RoadLink& link);

}  // namespace lanefree::signals
