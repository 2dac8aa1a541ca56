#pragma once

#include <map>
#include <utility>

#include "control/lane_free/trajectory_library.hpp"

namespace lanefree::lane_free {

/// By link and type, for those that have a way across. A copy shares its trajectories, and so is cheap.
using Libraries = std::map<std::pair<int, int>, TrajectoryLibrary>;

/// Throws InputError if one of the classes cannot make its movement even alone on the road.
Libraries lay_libraries(const Scenario& scenario, const std::vector<TrafficClass>& classes, std::uint64_t seed);

}  // namespace lanefree::lane_free
