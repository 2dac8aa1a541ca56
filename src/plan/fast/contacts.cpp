#include "plan/fast/contacts.hpp"

#include <algorithm>

#include "plan/fast/contact_kernel.hpp"

namespace lanefree::fast {
namespace kernel {
namespace {

void check_bodies(const Trajectory& first, const Trajectory& second, float clearance, int step, Tally& tally) {
  const Sweep a(first, step);
  const Sweep b(second, step);
  const Vectors before = between(a.centre[0], b.centre[0]);
  const Vectors after = between(a.centre[1], b.centre[1]);
  const Vectors motion = between(before, after);
  const Floats wanted = clearance + load(first[Column::bulge] + step) + load(second[Column::bulge] + step);

  const Floats share =
      lesser(greater(-project(before, motion) / (project(motion, motion) + 1e-9F), Floats{}), splat(1));
  const Vectors closest = {before.x + share * motion.x, before.y + share * motion.y};
  const Floats range = greater(wanted + tally.reach() + first.radius() + second.radius(), Floats{});
  const FloatMask close = project(closest, closest) < range * range;
  if (bits(close) == 0) return;

  Widest widest;
  const auto offer = [&](Vectors axis, AxisOwner owner) {
    const Floats from = project(axis, before);
    const Floats to = project(axis, after);
    const Floats size_from = a.extent(axis, 0) + b.extent(axis, 0);
    const Floats size_to = a.extent(axis, 1) + b.extent(axis, 1);
    widest.offer_either_way(lesser(from - size_from, to - size_to), -greater(from + size_from, to + size_to), axis,
                            owner);
  };
  // Most neighbours pass side by side or follow each other, which the first body's axes show.
  offer(sideways(a.axis), AxisOwner::first_body);
  offer(a.axis, AxisOwner::first_body);
  if (bits(close & (wanted - widest.gap > -tally.reach())) == 0) return;
  offer(b.axis, AxisOwner::second_body);
  offer(sideways(b.axis), AxisOwner::second_body);
  const FloatMask moving = project(motion, motion) > 1e-4F;
  const Vectors normal = normal_to(motion);
  offer({moving ? normal.x : a.axis.x, moving ? normal.y : a.axis.y}, AxisOwner::motion);
  tally.add(widest, close ? wanted : splat(-1e9F), steps_from(step), steps_from(step));
}

void check_kerb(const Trajectory& path, const Kerb& kerb, float clearance, int step, Tally& tally) {
  const Sweep body(path, step);
  const Floats wanted = clearance + load(path[Column::bulge] + step);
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
    Floats low = splat(1e9F);
    Floats high = -low;
    for (const Kerb::Corner& corner : kerb.corners) {
      const Floats along = axis.x * corner.x + axis.y * corner.y;
      low = lesser(low, along);
      high = greater(high, along);
    }
    widest.offer_either_way(low - front(axis) - handicap, -high - front({-axis.x, -axis.y}) - handicap, axis,
                            AxisOwner::first_body);
  }
  tally.add(widest, wanted, steps_from(step), steps_from(step));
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
}  // namespace kernel

Overlap overlap(const Trajectory& first, const Trajectory& second, float clearance, ContactList* near) {
  if (first.lag_steps() > 0) return kernel::lagged_overlap(first, second, clearance, near);
  return kernel::bodies_kernel(first, second, clearance, near);
}

Overlap overlap(const Trajectory& body, const Kerb& kerb, float clearance, ContactList* near) {
  return kernel::kerb_kernel(body, kerb, clearance, near);
}

}  // namespace lanefree::fast
