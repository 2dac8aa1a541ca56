#include "ceiling/shortest_path.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/interrupt.hpp"
#include "geometry/vector.hpp"

// A* on the visibility graph of the obstacles, each grown by the clearance (Lozano-Pérez and Wesley, 1979). Chords
// stand in for the rounded corners. They lie inside the arcs, so the way round them is the shorter.
namespace lanefree::ceiling {
namespace {

constexpr double widest_chord = std::numbers::pi / 12;  // rad; it is 0.3% shorter than its arc
constexpr double grazing = 1e-6;                        // m that a line may cut into an obstacle, for rounding

Polygon grown(const Polygon& obstacle, double clearance) {
  const auto outwards = [&](std::size_t side) {
    const Point along = obstacle[(side + 1) % obstacle.size()] - obstacle[side % obstacle.size()];
    return std::atan2(-along.x, along.y);
  };
  Polygon corners;
  for (std::size_t side = 0; side < obstacle.size(); ++side) {
    const double turn = std::abs(wrap_angle(outwards(side + 1) - outwards(side)));
    const int chords = std::max(1, static_cast<int>(std::ceil(turn / widest_chord)));
    for (int k = 0; k <= chords; ++k) {
      corners.push_back(obstacle[(side + 1) % obstacle.size()] +
                        clearance * direction(outwards(side) + turn * k / chords));
    }
  }
  return corners;
}

/// Clips the line to the inner side of each edge in turn, and sees whether any of it is left.
bool cuts(Point from, Point to, const Polygon& obstacle) {
  double first = 0.0;
  double last = 1.0;
  for (std::size_t side = 0; side < obstacle.size() && first < last; ++side) {
    const Point along = obstacle[(side + 1) % obstacle.size()] - obstacle[side];
    const double length = norm(along);
    if (length < grazing) continue;
    const double depth_from = cross(along, from - obstacle[side]) / length - grazing;
    const double depth_to = cross(along, to - obstacle[side]) / length - grazing;
    if (depth_from <= 0 && depth_to <= 0) return false;
    if (depth_from < 0) first = std::max(first, depth_from / (depth_from - depth_to));
    if (depth_to < 0) last = std::min(last, depth_from / (depth_from - depth_to));
  }
  return first < last;
}

struct Corner {
  Point place;
  double reached = std::numeric_limits<double>::infinity();  ///< m from the start
};

}  // namespace

double shortest_path_bound(Point from, Point to, const std::vector<Polygon>& obstacles, double clearance) {
  const double straight = norm(to - from);
  if (!(clearance > grazing)) return straight;
  std::vector<Polygon> all;
  all.reserve(obstacles.size());
  for (const Polygon& obstacle : obstacles) all.push_back(grown(obstacle, clearance));
  const auto is_clear = [&](Point one, Point other) {
    return std::ranges::none_of(all, [&](const Polygon& obstacle) { return cuts(one, other, obstacle); });
  };
  if (is_clear(from, to) || !is_clear(to, to)) return straight;

  std::vector<Corner> open = {{from, 0.0}};
  for (const Polygon& obstacle : all) {
    for (const Point place : obstacle) {
      if (is_clear(place, place)) open.push_back({place});
    }
  }
  const auto at_least = [&](const Corner& corner) { return corner.reached + norm(to - corner.place); };
  while (!open.empty()) {
    throw_if_interrupted();
    std::iter_swap(std::ranges::min_element(open, {}, at_least), open.end() - 1);
    const Corner corner = open.back();
    open.pop_back();
    if (std::isinf(corner.reached)) break;
    if (is_clear(corner.place, to)) return std::max(at_least(corner), straight);
    for (Corner& next : open) {
      const double reached = corner.reached + norm(next.place - corner.place);
      if (reached < next.reached && is_clear(corner.place, next.place)) next.reached = reached;
    }
  }
  return straight;
}

}  // namespace lanefree::ceiling
