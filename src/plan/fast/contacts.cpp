#include "plan/fast/contacts.hpp"

#include <algorithm>
#include <bit>

namespace lanefree::fast {
namespace {

struct Vectors {
  Lanes x, y;
};

Vectors vectors(const Trajectory& path, Column x, Column y, int first) {
  return {load(path[x] + first), load(path[y] + first)};
}
Lanes project(Vectors a, Vectors b) { return a.x * b.x + a.y * b.y; }
Vectors between(Vectors from, Vectors to) { return {to.x - from.x, to.y - from.y}; }
Vectors sideways(Vectors a) { return {-a.y, a.x}; }

/// At a right angle to `motion`; nought where there is none, which is an axis that separates nothing.
Vectors normal_to(Vectors motion) {
  const Lanes scale = 1 / root(project(motion, motion) + 1e-9F);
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

  Lanes extent(Vectors along, int end) const {
    return half_length * magnitude(project(along, forward[end])) +
           half_width * magnitude(along.x * forward[end].y - along.y * forward[end].x);
  }
};

/// The widest gap so far in each of eight steps.
struct Widest {
  Lanes gap = splat(-1e9F);
  Vectors axis{};
  LaneMask owner{};

  void offer(Lanes candidate, Vectors along, AxisOwner whose) {
    const LaneMask wider = candidate > gap;
    gap = greater(candidate, gap);
    axis = {wider ? along.x : axis.x, wider ? along.y : axis.y};
    owner = wider ? LaneMask{} + static_cast<int>(whose) : owner;
  }

  void offer_either_way(Lanes ahead, Lanes behind, Vectors along, AxisOwner whose) {
    const LaneMask flip = behind > ahead;
    offer(greater(ahead, behind), {flip ? -along.x : along.x, flip ? -along.y : along.y}, whose);
  }
};

class Tally {
 public:
  explicit Tally(ContactList* near) : near_(near) {}

  float reach() const { return near_ != nullptr ? near_->reach : 0.0F; }

  void add(const Widest& widest, Lanes wanted, int first) {
    touched_ = true;
    const Lanes shortfall = wanted - widest.gap;
    const Lanes breach = greater(shortfall, Lanes{});
    cost_ += breach * breach;
    worst_ = greater(worst_, breach);
    if (near_ == nullptr) return;
    for (unsigned rest = bits(shortfall > -reach()); rest != 0; rest &= rest - 1) {
      const int lane = std::countr_zero(rest);
      near_->contacts.push_back({first + lane, shortfall[lane], widest.axis.x[lane], widest.axis.y[lane],
                                 static_cast<AxisOwner>(widest.owner[lane])});
    }
  }

  Overlap result() const { return touched_ ? Overlap{total(cost_), most(worst_)} : Overlap{}; }

 private:
  ContactList* near_;
  bool touched_ = false;
  Lanes cost_{};
  Lanes worst_{};
};

struct Boxes {
  Lanes left, right, bottom, top;
};

Boxes boxes(const Trajectory& path, int first) {
  return {load(path[Column::left] + first), load(path[Column::right] + first), load(path[Column::bottom] + first),
          load(path[Column::top] + first)};
}

/// The broad phase: calls `visit` with the first step of each block whose box is within `range` of the other's.
template <typename OtherBoxes, typename Visit>
void for_near_blocks(const Trajectory& path, int steps, float range, OtherBoxes other_boxes, Visit visit) {
  for (int first = 0; first * lane_count < steps; first += lane_count) {
    const Boxes a = boxes(path, first);
    const Boxes b = other_boxes(first);
    const Lanes apart =
        greater(greater(a.left - b.right, b.left - a.right), greater(a.bottom - b.top, b.bottom - a.top));
    for (unsigned rest = bits(apart < range); rest != 0; rest &= rest - 1) {
      visit((first + std::countr_zero(rest)) * lane_count);
    }
  }
}

void check_bodies(const Trajectory& first, const Trajectory& second, float clearance, int step, Tally& tally) {
  const Sweep a(first, step);
  const Sweep b(second, step);
  const Vectors before = between(a.centre[0], b.centre[0]);
  const Vectors after = between(a.centre[1], b.centre[1]);
  const Vectors motion = between(before, after);
  const Lanes wanted = clearance + load(first[Column::bulge] + step) + load(second[Column::bulge] + step);

  const Lanes share = lesser(greater(-project(before, motion) / (project(motion, motion) + 1e-9F), Lanes{}), splat(1));
  const Vectors closest = {before.x + share * motion.x, before.y + share * motion.y};
  const Lanes range = greater(wanted + tally.reach() + first.radius() + second.radius(), Lanes{});
  const LaneMask close = project(closest, closest) < range * range;
  if (bits(close) == 0) return;

  Widest widest;
  const auto offer = [&](Vectors axis, AxisOwner owner) {
    const Lanes from = project(axis, before);
    const Lanes to = project(axis, after);
    const Lanes size_from = a.extent(axis, 0) + b.extent(axis, 0);
    const Lanes size_to = a.extent(axis, 1) + b.extent(axis, 1);
    widest.offer_either_way(lesser(from - size_from, to - size_to), -greater(from + size_from, to + size_to), axis,
                            owner);
  };
  // Most neighbours pass side by side or follow each other, which the first body's axes show.
  offer(sideways(a.axis), AxisOwner::first_body);
  offer(a.axis, AxisOwner::first_body);
  if (bits(close & (wanted - widest.gap > -tally.reach())) == 0) return;
  offer(b.axis, AxisOwner::second_body);
  offer(sideways(b.axis), AxisOwner::second_body);
  const LaneMask moving = project(motion, motion) > 1e-4F;
  const Vectors normal = normal_to(motion);
  offer({moving ? normal.x : a.axis.x, moving ? normal.y : a.axis.y}, AxisOwner::motion);
  tally.add(widest, close ? wanted : splat(-1e9F), step);
}

void check_kerb(const Trajectory& path, const Kerb& kerb, float clearance, int step, Tally& tally) {
  const Sweep body(path, step);
  const Lanes wanted = clearance + load(path[Column::bulge] + step);
  const auto front = [&](Vectors axis) {
    return greater(project(axis, body.centre[0]) + body.extent(axis, 0),
                   project(axis, body.centre[1]) + body.extent(axis, 1));
  };
  Widest widest;
  for (const Kerb::Corner& corner : kerb.corners) {
    const Vectors inward = {splat(-corner.normal_x), splat(-corner.normal_y)};
    widest.offer(project(inward, {splat(corner.x), splat(corner.y)}) - front(inward), inward, AxisOwner::kerb);
  }
  if (bits(wanted - widest.gap > -tally.reach()) == 0) return;

  // m. Along a straight kerb the body's side ties with the edge, whose far corner would be a huge lever.
  constexpr float handicap = 0.002F;
  for (const Vectors axis : {body.axis, sideways(body.axis)}) {
    Lanes low = splat(1e9F);
    Lanes high = -low;
    for (const Kerb::Corner& corner : kerb.corners) {
      const Lanes along = axis.x * corner.x + axis.y * corner.y;
      low = lesser(low, along);
      high = greater(high, along);
    }
    widest.offer_either_way(low - front(axis) - handicap, -high - front({-axis.x, -axis.y}) - handicap, axis,
                            AxisOwner::first_body);
  }
  tally.add(widest, wanted, step);
}

LANEFREE_KERNEL Overlap bodies_kernel(const Trajectory& first, const Trajectory& second, float clearance,
                                      ContactList* near) {
  Tally tally(near);
  for_near_blocks(
      first, std::min(first.steps(), second.steps()), clearance + tally.reach(),
      [&](int block) { return boxes(second, block); },
      [&](int step) { check_bodies(first, second, clearance, step, tally); });
  return tally.result();
}

LANEFREE_KERNEL Overlap kerb_kernel(const Trajectory& body, const Kerb& kerb, float clearance, ContactList* near) {
  Tally tally(near);
  for_near_blocks(
      body, body.steps(), clearance + tally.reach(),
      [&](int) {
        return Boxes{splat(kerb.left), splat(kerb.right), splat(kerb.bottom), splat(kerb.top)};
      },
      [&](int step) { check_kerb(body, kerb, clearance, step, tally); });
  return tally.result();
}

}  // namespace

Overlap overlap(const Trajectory& first, const Trajectory& second, float clearance, ContactList* near) {
  return bodies_kernel(first, second, clearance, near);
}

Overlap overlap(const Trajectory& body, const Kerb& kerb, float clearance, ContactList* near) {
  return kerb_kernel(body, kerb, clearance, near);
}

}  // namespace lanefree::fast
