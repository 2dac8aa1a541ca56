#pragma once

#include <vector>

#include "lanefree/geometry.hpp"

namespace lanefree::ceiling {

/// m. No way between the two points that keeps `clearance` from all the convex, anticlockwise obstacles is shorter.
/// It is the straight line's length if there is no such way.
double shortest_path_bound(Point from, Point to, const std::vector<Polygon>& obstacles, double clearance);

}  // namespace lanefree::ceiling
