#pragma once

#include <array>
#include <vector>

#include "signal/logic/junction.hpp"

// The layout of a two-way stop, after chapter 20 of the Highway Capacity Manual. It runs as a signal with one endless
// phase: green for the major road, whose turns across give way, and a red that may be passed after a stop for the rest.
namespace lanefree::signals {

/// The two facing legs that bring the most traffic, or the busiest two where no facing pair brings any. `volumes` are
/// by movement.
std::array<int, 2> major_road(const Road& road, const std::vector<double>& volumes);

/// The manual's headways for a movement from a stop sign. `major_lanes` go straight on each way.
GapHeadways minor_headways(Rank rank, int major_lanes, bool is_tee);

/// With that phase, and the headways of each link that stops.
Junction with_two_way_stop(Junction junction, const std::array<int, 2>& major);

/// By link, what one of its vehicles counts for with a driver who picks a lane.
std::vector<double> lane_equivalents(const Junction& junction);

}  // namespace lanefree::signals
