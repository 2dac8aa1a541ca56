#pragma once

#include "control/lane_free/zone.hpp"

namespace lanefree::lane_free {

/// Optimises a newcomer together with the few vehicles most in its way whose grants are still held. All others stay as
/// they are. `paths` are the zone's and then the newcomer's. Returns whether they all hold now; if not, they are
/// spoilt.
bool ease_in(const ControlZone& zone, const fast::Problem& problem, std::vector<fast::Trajectory>& paths);

}  // namespace lanefree::lane_free
