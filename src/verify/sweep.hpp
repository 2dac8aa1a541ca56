#pragma once

#include <algorithm>
#include <array>
#include <limits>
#include <span>
#include <string>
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

/// A run of a sweep's slabs: all of them, a half, a quarter, and so on down to one.
struct Slabs {
  std::size_t first = 0;
  std::size_t count = 1;
  std::size_t box = 0;  ///< in Sweep::boxes

  Slabs early_half() const { return {first, count / 2, box + 1}; }
  Slabs late_half() const { return {first + count / 2, count - count / 2, box + 2 * (count / 2)}; }
};

/// The room that a vehicle takes up in each slab of its time on the road.
struct Sweep {
  std::string id;
  Motion motion;
  std::vector<double> times;                 ///< s, where each slab starts, and where the last ends
  std::vector<Body> bodies;                  ///< at those times
  std::vector<double> corner_accelerations;  ///< m/s², a bound for each slab
  std::vector<Box> boxes;                    ///< each holds the body throughout one run of slabs

  Slabs all_slabs() const { return {0, corner_accelerations.size(), 0}; }
  Body body_at(double time) const;
};

/// A motion that ran away is swept as far as it was driven.
Sweep sweep_of(std::string id, Motion motion);

}  // namespace lanefree::verifier
