#pragma once

#include <vector>

#include "plan/lanes/route.hpp"

namespace lanefree::lanes {

/// Paths for a turn that is too tight for the type in its own lanes. Each comes in and goes out beside the link's
/// lanes, anywhere on the legs' pavement, with one tight arc between. Those that stray least come first.
std::vector<LanePath> wide_turns(const Roadway& roadway, const RoadLink& link, const VehicleType& type);

}  // namespace lanefree::lanes
