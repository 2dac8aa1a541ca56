#pragma once

#include <span>

#include "geometry/vector.hpp"

namespace lanefree::verifier {

/// The axis along which two convex polygons are farthest apart.
struct Separation {
  double gap = 0.0;  ///< m, their distance; minus the depth where they overlap
  Point axis;        ///< a unit vector from the first towards the second
};

/// For polygons whose corners run anticlockwise.
Separation widest_separation(std::span<const Point> first, std::span<const Point> second);

/// How far the whole of `second` lies beyond the whole of `first` along a unit vector. Never more than their gap.
double gap_along(Point axis, std::span<const Point> first, std::span<const Point> second);

}  // namespace lanefree::verifier
