#pragma once

#include <optional>
#include <span>
#include <vector>

#include "geometry/vector.hpp"

// Polygons that need not be convex.
namespace lanefree {

inline Point unit_vector(Point a) { return 1 / norm(a) * a; }

/// Two lines cross at a + s·u = b + t·v.
struct LineCrossing {
  double s = 0.0;
  double t = 0.0;
};

/// None for parallel lines.
std::optional<LineCrossing> line_crossing(Point a, Point u, Point b, Point v);

double distance_to_segment(Point point, Point from, Point to);

/// A point where two sides cross, if any do.
std::optional<Point> self_crossing(std::span<const Point> outline);

/// The line without those inner points that it misses by no more than `tolerance` metres (Douglas and Peucker).
std::vector<Point> simplified(std::span<const Point> line, double tolerance);

/// Convex polygons that tile an anticlockwise outline. Each inward corner is cut along its bisector, which leaves no
/// sharp tip there.
std::vector<Polygon> convex_pieces(std::vector<Point> outline);

}  // namespace lanefree
