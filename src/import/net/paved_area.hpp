#pragma once

#include <vector>

#include "import/net/legs.hpp"

namespace lanefree::import::net {

/// The area for cars between the legs, about their centre: the nodes' shapes, without their footways.
std::vector<Point> paved_outline(const Network& network, const Site& site, const Legs& legs);

}  // namespace lanefree::import::net
