#include "verify/sweep.hpp"

#include <cmath>

#include "geometry/polygon.hpp"

namespace lanefree::verifier {
namespace {

constexpr double usual_slab_time = 0.1;  // s
constexpr double most_slabs = 256;

double corner_acceleration_in(const Motion& motion, double start, double end) {
  double acceleration = 0.0;
  for (const Sample& sample : std::span(&motion.sample_at(start), &motion.sample_at(end) + 1)) {
    acceleration = std::max(acceleration, sample.bounds.corner_acceleration);
  }
  return acceleration;
}

const Box& fill_boxes(Sweep& sweep, Slabs slabs) {
  Box& box = sweep.boxes[slabs.box];
  if (slabs.count == 1) {
    const std::size_t slab = slabs.first;
    const double padding = chord_error(sweep.corner_accelerations[slab], sweep.times[slab + 1] - sweep.times[slab]);
    box.cover(sweep.bodies[slab], padding);
    box.cover(sweep.bodies[slab + 1], padding);
    return box;
  }
  for (const Slabs half : {slabs.early_half(), slabs.late_half()}) {
    const Box& inner = fill_boxes(sweep, half);
    box.cover(std::array{inner.low, inner.high}, 0);
  }
  return box;
}

}  // namespace

void Box::cover(std::span<const Point> corners, double padding) {
  for (const Point corner : corners) {
    low = {std::min(low.x, corner.x - padding), std::min(low.y, corner.y - padding)};
    high = {std::max(high.x, corner.x + padding), std::max(high.y, corner.y + padding)};
  }
}

Body Sweep::body_at(double time) const {
  const VehicleType& type = motion.dynamics.type;
  return rectangle(pose_of(motion.state_at(motion.sample_at(time), time)), type.length, type.width);
}

Sweep sweep_of(std::string id, Motion motion) {
  const double start = motion.samples.front().time;
  const double end = motion.samples.back().time;
  const double slabs = std::clamp(std::ceil((end - start) / usual_slab_time), 1.0, most_slabs);
  const auto count = static_cast<std::size_t>(slabs);
  Sweep sweep{std::move(id), std::move(motion)};
  sweep.times.resize(count + 1);
  sweep.bodies.resize(count + 1);
  sweep.corner_accelerations.resize(count);
  sweep.boxes.resize(2 * count - 1);
  for (std::size_t k = 0; k <= count; ++k) {
    sweep.times[k] = std::lerp(start, end, static_cast<double>(k) / slabs);
    sweep.bodies[k] = sweep.body_at(sweep.times[k]);
  }
  for (std::size_t k = 0; k < count; ++k) {
    sweep.corner_accelerations[k] = corner_acceleration_in(sweep.motion, sweep.times[k], sweep.times[k + 1]);
  }
  fill_boxes(sweep, sweep.all_slabs());
  return sweep;
}

}  // namespace lanefree::verifier
