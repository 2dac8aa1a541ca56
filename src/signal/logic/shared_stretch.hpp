#pragma once

#include <vector>

#include "signal/logic/road_user.hpp"

// How one vehicle keeps behind another where their paths cross, merge, run together or part.
namespace lanefree::signals {

/// A conflict area, cut wherever it has a break. Paths round a ring can meet twice, and in another order each time.
/// In each piece, `last` never falls.
std::vector<ConflictArea> shared_stretches(const ConflictArea& area);

/// The farthest that the follower may be with the leader at a position; infinite once the leader is past the stretch.
double limit_behind(const ConflictArea& stretch, double leader_position);

/// The highest speed after a step of that many seconds at which the follower would stay within that limit at every
/// moment, if the leader braked now. It is Gipps's safe speed, with the limit in place of the leader's tail.
double speed_behind(const ConflictArea& stretch, const RoadUser& follower, const RoadUser& leader, double step);

}  // namespace lanefree::signals
