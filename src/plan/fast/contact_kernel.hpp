#pragma once

#include <bit>

#include "plan/fast/contacts.hpp"

// The pieces that the contact checks are built from, each for eight steps at once.
namespace lanefree::fast::kernel {

struct Vectors {
  Floats x, y;
};

inline Vectors vectors(const Trajectory& path, Column x, Column y, int first) {
  return {load(path[x] + first), load(path[y] + first)};
}
inline Floats project(Vectors a, Vectors b) { return a.x * b.x + a.y * b.y; }
inline Vectors between(Vectors from, Vectors to) { return {to.x - from.x, to.y - from.y}; }
inline Vectors sideways(Vectors a) { return {-a.y, a.x}; }

/// At a right angle to `motion`; nought where there is none, which is an axis that separates nothing.
inline Vectors normal_to(Vectors motion) {
  const Floats scale = 1 / root(project(motion, motion) + 1e-9F);
  return {-motion.y * scale, motion.x * scale};
}

/// A body at both ends of eight steps.
struct Sweep {
  std::array<Vectors, 2> centre;
  std::array<Vectors, 2> forward;
  Vectors axis;
  float half_length, half_width;

  Sweep(const Trajectory& path, int first)
      : centre{vectors(path, Column::x, Column::y, first), vectors(path, Column::x, Column::y, first + 1)},
        forward{vectors(path, Column::forward_x, Column::forward_y, first),
                vectors(path, Column::forward_x, Column::forward_y, first + 1)},
        axis(vectors(path, Column::axis_x, Column::axis_y, first)),
        half_length(path.half_length()),
        half_width(path.half_width()) {}

  Floats extent(Vectors along, int end) const {
    return half_length * magnitude(project(along, forward[end])) +
           half_width * magnitude(along.x * forward[end].y - along.y * forward[end].x);
  }
};

/// The widest gap so far in each of eight steps.
struct Widest {
  Floats gap = splat(-1e9F);
  Vectors axis{};
  FloatMask owner{};

  void offer(Floats candidate, Vectors along, AxisOwner whose) {
    const FloatMask wider = candidate > gap;
    gap = greater(candidate, gap);
    axis = {wider ? along.x : axis.x, wider ? along.y : axis.y};
    owner = wider ? FloatMask{} + static_cast<int>(whose) : owner;
  }

  void offer_either_way(Floats ahead, Floats behind, Vectors along, AxisOwner whose) {
    const FloatMask flip = behind > ahead;
    offer(greater(ahead, behind), {flip ? -along.x : along.x, flip ? -along.y : along.y}, whose);
  }
};

inline FloatMask steps_from(int first) { return first + FloatMask{0, 1, 2, 3, 4, 5, 6, 7}; }

class Tally {
 public:
  explicit Tally(ContactList* near) : near_(near) {}

  float reach() const { return near_ != nullptr ? near_->reach : 0.0F; }

  void add(const Widest& widest, Floats wanted, FloatMask steps, FloatMask other_steps) {
    touched_ = true;
    const Floats shortfall = wanted - widest.gap;
    const Floats breach = greater(shortfall, Floats{});
    cost_ += breach * breach;
    worst_ = greater(worst_, breach);
    if (near_ == nullptr) return;
    for (unsigned rest = bits(shortfall > -reach()); rest != 0; rest &= rest - 1) {
      const int lane = std::countr_zero(rest);
      near_->contacts.push_back({steps[lane], other_steps[lane], shortfall[lane], widest.axis.x[lane],
                                 widest.axis.y[lane], static_cast<AxisOwner>(widest.owner[lane])});
    }
  }

  Overlap result() const { return touched_ ? Overlap{total(cost_), most(worst_)} : Overlap{}; }

 private:
  ContactList* near_;
  bool touched_ = false;
  Floats cost_{};
  Floats worst_{};
};

struct Boxes {
  Floats left, right, bottom, top;
};

inline Boxes boxes(const Trajectory& path, int first) {
  return {load(path[Column::left] + first), load(path[Column::right] + first), load(path[Column::bottom] + first),
          load(path[Column::top] + first)};
}

/// The broad phase: calls `visit` with the first step of each block whose box is within `range` of the other's.
template <typename OtherBoxes, typename Visit>
void for_near_blocks(const Trajectory& path, int steps, float range, OtherBoxes other_boxes, Visit visit) {
  for (int first = 0; first * simd_width < steps; first += simd_width) {
    const Boxes a = boxes(path, first);
    const Boxes b = other_boxes(first);
    const Floats apart =
        greater(greater(a.left - b.right, b.left - a.right), greater(a.bottom - b.top, b.bottom - a.top));
    for (unsigned rest = bits(apart < range); rest != 0; rest &= rest - 1) {
      visit((first + std::countr_zero(rest)) * simd_width);
    }
  }
}

/// As `overlap`, with either body early or late by up to the trajectories' lag.
Overlap lagged_overlap(const Trajectory& first, const Trajectory& second, float clearance, ContactList* near);

}  // namespace lanefree::fast::kernel
