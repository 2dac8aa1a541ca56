#pragma once

#include <vector>

namespace lanefree {

/// Metres from the junction's centre, x east and y north.
struct Point {
  double x = 0.0;
  double y = 0.0;
  bool operator==(const Point&) const = default;
};

/// The corners of a convex polygon, in order either way round.
using Polygon = std::vector<Point>;

/// A body's centre, and its heading in radians anticlockwise from east.
struct Pose {
  double x = 0.0;
  double y = 0.0;
  double heading = 0.0;
  bool operator==(const Pose&) const = default;
};

}  // namespace lanefree
