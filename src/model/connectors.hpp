#pragma once

#include <vector>

#include "model/road.hpp"

// The lane graph has two kinds of edge across the junction. A lane path is the line of a steered body's centre, and may
// begin its turn before the stop line. A connector is for a simulator such as SUMO, whose vehicles run on rails that
// are straight as far as the stop lines.
namespace lanefree {

/// A line of points, from a stop line to the start of an outgoing lane.
using Path = std::vector<Point>;

/// m between two bodies that pass.
inline constexpr double passing_gap = 0.5;

/// By link. Opposing turns across are flattened, so that vehicles as wide as `widest` pass in front of each other.
std::vector<Path> connectors(const Road& road, const std::vector<RoadLink>& links, double widest);

/// m; 0 where they cross.
double distance_between(const Path& a, const Path& b);

/// Within 45° of being opposite.
bool face_each_other(const Leg& a, const Leg& b);

}  // namespace lanefree
