#include <algorithm>
#include <tuple>

#include "plan/fast/contact_kernel.hpp"

// With one body at time s and the other at t, the band s ≤ t ≤ s + lag is tiled by triangles whose corners are pairs of
// nodes. An axis that parts the bodies at a triangle's corners parts them all over it, but for their bulges.
namespace lanefree::fast::kernel {
namespace {

/// Two triangles for each of eight steps: the early body's step, against the late body from `shift` steps later to
/// `share` of a step more.
struct Cell {
  Sweep early;
  Sweep inner;  // the late body, `shift` steps on
  Sweep outer;  // and one more
  float share;

  struct Gaps {
    Floats inner, outer;
  };

  /// With the late body ahead along the axis, and then behind.
  std::array<Gaps, 2> gaps(Vectors axis) const {
    const std::array centres = {project(axis, inner.centre[0]), project(axis, inner.centre[1]),
                                project(axis, outer.centre[1])};
    const std::array extents = {inner.extent(axis, 0), inner.extent(axis, 1), outer.extent(axis, 1)};
    const std::array own_centres = {project(axis, early.centre[0]), project(axis, early.centre[1])};
    const std::array own_extents = {early.extent(axis, 0), early.extent(axis, 1)};
    const auto on_side = [&](float side) {
      const auto gap = [&](int own, int late) {
        return side * (centres[late] - own_centres[own]) - extents[late] - own_extents[own];
      };
      const auto part_way = [&](Floats from, Floats to) { return from + share * (to - from); };
      return Gaps{lesser(gap(0, 0), gap(1, 1)),
                  lesser(part_way(gap(0, 0), gap(0, 1)), part_way(gap(1, 1), lesser(gap(0, 1), gap(1, 2))))};
    };
    return {on_side(1), on_side(-1)};
  }
};

/// `swapped` says that the early body is the contact's second.
void check_cell(const Trajectory& early, const Trajectory& late, bool swapped, float clearance, int step, int shift,
                Tally& tally) {
  const int late_step = step + shift;
  const Cell cell = {Sweep(early, step), Sweep(late, late_step), Sweep(late, late_step + 1),
                     std::min(early.lag() - static_cast<float>(shift), 1.0F)};
  const Floats wanted = clearance + load(early[Column::bulge] + step) +
                        greater(load(late[Column::bulge] + late_step), load(late[Column::bulge] + late_step + 1));
  const Vectors before = between(cell.early.centre[0], cell.inner.centre[0]);
  const Vectors motion = between(before, between(cell.early.centre[1], cell.inner.centre[1]));
  const Floats travel =
      early.step() * (load(early[Column::speed] + step) + 2 * load(late[Column::speed] + late_step + 1));
  const Floats range = wanted + tally.reach() + early.radius() + late.radius() + 1.1F * travel + 0.5F;
  const FloatMask close = (project(before, before) < range * range) & (steps_from(step) < early.steps()) &
                          (steps_from(late_step) < late.steps());
  if (bits(close) == 0) return;

  Widest widest;
  FloatMask at_outer{};
  const auto offer = [&](Vectors axis, AxisOwner owner) {
    const std::array<Cell::Gaps, 2> sides = cell.gaps(axis);
    for (int side = 0; side < 2; ++side) {
      const Floats gap = lesser(sides[side].inner, sides[side].outer);
      at_outer = gap > widest.gap ? sides[side].outer < sides[side].inner : at_outer;
      const float sign = (side == 0) != swapped ? 1.0F : -1.0F;
      widest.offer(gap, {sign * axis.x, sign * axis.y}, owner);
    }
  };
  const AxisOwner early_owner = swapped ? AxisOwner::second_body : AxisOwner::first_body;
  const AxisOwner late_owner = swapped ? AxisOwner::first_body : AxisOwner::second_body;
  offer(sideways(cell.early.axis), early_owner);
  offer(cell.early.axis, early_owner);
  if (bits(close & (wanted - widest.gap > -tally.reach())) == 0) return;
  offer(cell.inner.axis, late_owner);
  offer(sideways(cell.inner.axis), late_owner);
  const FloatMask moving = project(motion, motion) > 1e-4F;
  const Vectors normal = normal_to(motion);
  offer({moving ? normal.x : cell.early.axis.x, moving ? normal.y : cell.early.axis.y}, AxisOwner::motion);

  // Slopes are taken at the whole step that is nearest to where the gap is least.
  const FloatMask next = steps_from(late_step + 1);
  const FloatMask late_steps = at_outer & (next < late.steps()) & (splat(cell.share) > 0.5F) ? next : next - 1;
  tally.add(widest, close ? wanted : splat(-1e9F), swapped ? late_steps : steps_from(step),
            swapped ? steps_from(step) : late_steps);
}

LANEFREE_KERNEL Overlap lagged_kernel(const Trajectory& first, const Trajectory& second, float clearance,
                                      ContactList* near) {
  Tally tally(near);
  const auto check_shifts = [&](const Trajectory& early, const Trajectory& late, bool swapped, int step) {
    for (int shift = 0; shift < early.lag_steps() && step < early.steps() && step + shift < late.steps(); ++shift) {
      check_cell(early, late, swapped, clearance, step, shift, tally);
    }
  };
  for_near_blocks(
      first, std::min(first.steps(), second.steps()), clearance + tally.reach(),
      [&](int block) { return boxes(second, block); },
      [&](int step) {
        check_shifts(first, second, false, step);
        check_shifts(second, first, true, step);
      });
  return tally.result();
}

}  // namespace

Overlap lagged_overlap(const Trajectory& first, const Trajectory& second, float clearance, ContactList* near) {
  if (near == nullptr) return lagged_kernel(first, second, clearance, near);
  const auto earlier = static_cast<std::ptrdiff_t>(near->contacts.size());
  const Overlap found = lagged_kernel(first, second, clearance, near);
  std::sort(near->contacts.begin() + earlier, near->contacts.end(), [](const Contact& a, const Contact& b) {
    return std::tie(a.step, a.other_step, a.shortfall) < std::tie(b.step, b.other_step, b.shortfall);
  });
  return found;
}

}  // namespace lanefree::fast::kernel
