#pragma once

#include <string>
#include <vector>

#include "signal/logic/roundabout.hpp"

namespace lanefree::sumo {

/// The .net.xml of a roundabout, in which every lane is an edge, and edges meet at points. It is written directly, as
/// netconvert would put lanes of its own at each meeting. `speeds` are the limits by the roundabout's edges, and the
/// straight roads in and out have `road_speed` and `road_length`.
std::string ring_network(const signals::Roundabout& roundabout, const std::vector<double>& speeds, double road_speed,
                         double road_length);

/// The ids of a link's edges, from its road in to its road out.
std::vector<std::string> ring_route(const signals::Roundabout& roundabout, int link);

}  // namespace lanefree::sumo
