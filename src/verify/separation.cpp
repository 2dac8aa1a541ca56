#include "verify/separation.hpp"

#include <algorithm>

namespace lanefree::verifier {
namespace {

double lowest_along(Point axis, std::span<const Point> polygon) {
  double lowest = dot(axis, polygon.front());
  for (const Point corner : polygon.subspan(1)) lowest = std::min(lowest, dot(axis, corner));
  return lowest;
}

Point corner_to_nearest_corner(std::span<const Point> first, std::span<const Point> second) {
  Point nearest = second.front() - first.front();
  for (const Point from : first) {
    for (const Point to : second) {
      if (dot(to - from, to - from) < dot(nearest, nearest)) nearest = to - from;
    }
  }
  return nearest;
}

/// `towards` is 1 where `polygon` is the first of the two, and -1 where it is the second.
void try_edge_normals(std::span<const Point> polygon, std::span<const Point> other, double towards, Separation& best) {
  Point from = polygon.back();
  for (const Point to : polygon) {
    const Point normal = -1 / norm(to - from) * left_of(to - from);
    const double gap = lowest_along(normal, other) - dot(normal, to);
    if (gap > best.gap) best = {gap, towards * normal};
    from = to;
  }
}

}  // namespace

Separation widest_separation(std::span<const Point> first, std::span<const Point> second) {
  // The nearest points are two corners, or else one lies on an edge.
  const Point between = corner_to_nearest_corner(first, second);
  const double length = norm(between);
  const Point axis = length > 1e-12 ? 1 / length * between : Point{1, 0};
  Separation best{gap_along(axis, first, second), axis};
  try_edge_normals(first, second, 1, best);
  try_edge_normals(second, first, -1, best);
  return best;
}

double gap_along(Point axis, std::span<const Point> first, std::span<const Point> second) {
  return lowest_along(axis, second) + lowest_along(-1 * axis, first);
}

}  // namespace lanefree::verifier
