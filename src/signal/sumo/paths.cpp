#include "signal/sumo/paths.hpp"

#include <algorithm>
#include <numbers>

#include "geometry/vector.hpp"
#include "signal/logic/lanes.hpp"

namespace lanefree::sumo {
namespace {

constexpr double sqrt2 = std::numbers::sqrt2;

/// m between two bodies that pass.
constexpr double passing_gap = 0.5;

/// A cubic Bézier curve is nearest to a quarter circle with handles of this many radii.
constexpr double circle_handle = 0.5523;

/// A cubic Bézier quarter turn bulges from its chord by this many handle lengths.
constexpr double bulge_per_handle = 0.375 * sqrt2;

}  // namespace

LeftTurnPath left_turn_path(const Intersection& intersection, Arm arm, double widest) {
  const double half = half_width(intersection);
  const double lane = intersection.lane_width;
  const double radius = half + lane / 2;
  const double between_chords = sqrt2 * (half - lane / 2);
  // netconvert takes paths to conflict when they come within half a lane.
  const double spare = between_chords - std::max(widest + passing_gap, 0.55 * lane);
  const bool can_pass = spare > 0;
  const double handle = std::min(circle_handle * radius, can_pass ? spare / 2 / bulge_per_handle : radius);

  const Point ahead = -1.0 * outward(arm);
  const Point left = left_of(ahead);
  const Point from = position(signals::stop_line(intersection, arm, intersection.lanes - 1));
  const Point to = from + radius * (ahead + left);
  // A waiting front bumper, whose corner sticks out, must be clear of the nearest oncoming lane's bodies.
  const double most_aside = lane - widest - passing_gap;

  LeftTurnPath path{.points = {from}, .clear_of_opposing = can_pass};
  constexpr int pieces = 16;
  for (int piece = 1; piece <= pieces; ++piece) {
    const double t = static_cast<double>(piece) / pieces;
    const double u = 1 - t;
    const Point point = u * u * u * from + 3 * u * u * t * (from + handle * ahead) +
                        3 * u * t * t * (to - handle * left) + t * t * t * to;
    if (can_pass && dot(point - from, left) <= most_aside) path.waiting_point += norm(point - path.points.back());
    path.points.push_back(point);
  }
  return path;
}

}  // namespace lanefree::sumo
