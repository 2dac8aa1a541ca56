#pragma once

#include <algorithm>
#include <array>
#include <limits>
#include <span>
#include <vector>

#include "verify/motion.hpp"

namespace lanefree::verifier {

using Body = std::array<Point, 4>;

/// Aligned with the axes; empty until it is made to cover something.
struct Box {
  Point low{std::numeric_limits<double>::infinity(), std::numeric_limits<double>::infinity()};
  Point high{-low.x, -low.y};

  void cover(std::span<const Point> corners, double padding);
};

/// No two things inside the boxes have a smaller gap than this, overlapping or not.
inline double box_gap(const Box& a, const Box& b) {
  return std::max(std::max(a.low.x - b.high.x, b.low.x - a.high.x), std::max(a.low.y - b.high.y, b.low.y - a.high.y));
}

/// The room that a vehicle takes up in each slab of time. All the vehicles of a plan share the same slabs.
struct Sweep {
  Motion motion;
  double slab_time = 0.0;                    ///< s
  std::vector<Box> boxes;                    ///< each holds the body throughout its slab
  std::vector<double> corner_accelerations;  ///< m/s², a bound for each slab
  std::vector<Body> bodies;                  ///< where each slab starts, and where the last ends

  Body body_at(double time) const;
};

/// A motion that ran away gets only the slabs that it finished.
Sweep sweep_of(Motion motion, double crossing_time);

}  // namespace lanefree::verifier
