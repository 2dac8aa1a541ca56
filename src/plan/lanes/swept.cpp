#include "plan/lanes/swept.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "geometry/polygon.hpp"
#include "plan/lanes/reference_line.hpp"

namespace lanefree::lanes {
namespace {

Box box_of_cell(const VehicleType& type, const std::vector<CellPoses>& runs, std::size_t cell, double padding) {
  const Pose middle = pose_between(runs.front()[cell], runs.front()[cell + 1], 0.5);
  const Point axis = direction(middle.heading);
  Point low;
  Point high;
  for (const CellPoses& run : runs) {
    for (const Pose& pose : {run[cell], run[cell + 1]}) {
      for (const Point corner : rectangle(pose, type.length, type.width)) {
        const Point local{dot(axis, corner - position(middle)), cross(axis, corner - position(middle))};
        low = {std::min(low.x, local.x), std::min(low.y, local.y)};
        high = {std::max(high.x, local.x), std::max(high.y, local.y)};
      }
    }
  }
  const Point centre = 0.5 * (low + high);
  return {position(middle) + centre.x * axis + centre.y * left_of(axis), axis, high.x - centre.x + padding,
          high.y - centre.y + padding};
}

double farthest_move(const std::array<Point, 4>& from, const std::array<Point, 4>& to) {
  double farthest = 0.0;
  for (std::size_t i = 0; i < from.size(); ++i) farthest = std::max(farthest, norm(to[i] - from[i]));
  return farthest;
}

/// `place` counts cells, and may lie within one.
std::array<Point, 4> body_at(const VehicleType& type, const CellPoses& run, double place) {
  const auto cell = std::min(static_cast<std::size_t>(place), run.size() - 2);
  return rectangle(pose_between(run[cell], run[cell + 1], place - cell), type.length, type.width);
}

/// Metres of gap for each metre moved, and never near zero.
double gain_from_moving_left(const std::array<Point, 4>& body, const Polygon& kerb) {
  const Point nudge = 0.01 * (body[0] - body[3]);
  std::array<Point, 4> moved = body;
  for (Point& corner : moved) corner = corner + nudge;
  const double gain = (signed_distance(moved, kerb) - signed_distance(body, kerb)) / norm(nudge);
  return std::copysign(std::max(std::abs(gain), 0.5), gain);
}

/// Along one of the first box's axes. Never more than their distance.
double gap_on_axes(const Box& box, const Box& other) {
  const Point apart = other.centre - box.centre;
  const double along = std::abs(dot(box.axis, other.axis));
  const double across = std::abs(cross(box.axis, other.axis));
  return std::max(
      std::abs(dot(box.axis, apart)) - box.half_length - along * other.half_length - across * other.half_width,
      std::abs(cross(box.axis, apart)) - box.half_width - across * other.half_length - along * other.half_width);
}

struct CellRange {
  int first = 0;
  int last = 0;

  int middle() const { return (first + last) / 2; }
  double spread(const SweptPath& swept) const {
    return std::max(swept.travel[middle()] - swept.travel[first], swept.travel[last] - swept.travel[middle()]);
  }
};

/// Halves two ranges of cells until they are wholly clear of each other or wholly in the way.
struct ConflictSearch {
  const SweptPath& ours;
  const SweptPath& other;
  double margin;
  std::vector<CellConflict> found;

  void compare(CellRange mine, CellRange theirs) {
    const Box& box = ours.boxes[mine.middle()];
    const Box& other_box = other.boxes[theirs.middle()];
    const double gap = std::max(gap_on_axes(box, other_box), gap_on_axes(other_box, box));
    const double spread = mine.spread(ours) + theirs.spread(other);
    if (gap - spread >= margin) return;
    if (gap + spread < 0) return mark(mine, theirs);
    if (mine.last - mine.first > theirs.last - theirs.first) {
      compare({mine.first, mine.middle()}, theirs);
      compare({mine.middle() + 1, mine.last}, theirs);
    } else if (theirs.first < theirs.last) {
      compare(mine, {theirs.first, theirs.middle()});
      compare(mine, {theirs.middle() + 1, theirs.last});
    } else if (signed_distance(box.corners(), other_box.corners()) < margin) {
      mark(mine, theirs);
    }
  }

  void mark(CellRange mine, CellRange theirs) {
    for (int cell = mine.first; cell <= mine.last; ++cell) {
      found[cell] = {cell, std::min(found[cell].first, theirs.first), std::max(found[cell].last, theirs.last)};
    }
  }
};

}  // namespace

std::array<Point, 4> Box::corners() const {
  const Point along = half_length * axis;
  const Point across = half_width * left_of(axis);
  return {centre + along + across, centre - along + across, centre - along - across, centre + along - across};
}

SweptPath sweep_runs(const VehicleType& type, const std::vector<CellPoses>& runs, double padding) {
  SweptPath swept{{box_of_cell(type, runs, 0, padding)}, {0.0}};
  for (std::size_t cell = 1; cell + 1 < runs.front().size(); ++cell) {
    const Box box = box_of_cell(type, runs, cell, padding);
    swept.travel.push_back(swept.travel.back() + farthest_move(swept.boxes.back().corners(), box.corners()));
    swept.boxes.push_back(box);
  }
  return swept;
}

std::vector<CellConflict> conflicts_between(const SweptPath& ours, const SweptPath& other, double margin) {
  const auto all_of = [](const SweptPath& swept) { return CellRange{0, static_cast<int>(swept.boxes.size()) - 1}; };
  ConflictSearch search{ours, other, margin, {ours.boxes.size(), CellConflict{0, std::numeric_limits<int>::max(), -1}}};
  search.compare(all_of(ours), all_of(other));
  std::erase_if(search.found, [](const CellConflict& conflict) { return conflict.last < 0; });
  search.found.shrink_to_fit();
  return std::move(search.found);
}

std::optional<KerbStrike> worst_kerb_strike(const VehicleType& type, const std::vector<CellPoses>& runs,
                                            const std::vector<Polygon>& kerbs, double margin) {
  constexpr double least_advance = 0.1;  // cells
  KerbStrike worst;
  for (const CellPoses& run : runs) {
    const double end = run.size() - 1.0;
    double stride = 0.0;  // m that a corner moves in a cell, at most
    for (std::size_t cell = 0; cell + 1 < run.size(); ++cell) {
      stride = std::max(stride, farthest_move(body_at(type, run, cell), body_at(type, run, cell + 1.0)));
    }
    for (const Polygon& kerb : kerbs) {
      double place = 0.0;
      while (place <= end) {
        const std::array<Point, 4> body = body_at(type, run, place);
        const double shortfall = margin - signed_distance(body, kerb);
        if (shortfall > worst.shortfall)
          worst = {shortfall, place / end, shortfall / gain_from_moving_left(body, kerb)};
        place += std::max(least_advance, (worst.shortfall - shortfall) / stride);
      }
    }
  }
  return worst.shortfall > 0 ? std::optional(worst) : std::nullopt;
}

}  // namespace lanefree::lanes
