#include "verify/sweep.hpp"

#include <cmath>

#include "geometry/polygon.hpp"

namespace lanefree::verifier {
namespace {

constexpr double usual_slab_time = 0.1;  // s
constexpr double most_slabs = 256;

Body body_of(const Motion& motion, const State& state) {
  return rectangle(pose_of(state), motion.dynamics.type.length, motion.dynamics.type.width);
}

}  // namespace

void Box::cover(std::span<const Point> corners, double padding) {
  for (const Point corner : corners) {
    low = {std::min(low.x, corner.x - padding), std::min(low.y, corner.y - padding)};
    high = {std::max(high.x, corner.x + padding), std::max(high.y, corner.y + padding)};
  }
}

Body Sweep::body_at(double time) const { return body_of(motion, motion.state_at(motion.sample_at(time), time)); }

Sweep sweep_of(Motion motion, double crossing_time) {
  const double slabs = std::min(std::ceil(crossing_time / usual_slab_time), most_slabs);
  Sweep sweep{std::move(motion), crossing_time / slabs};
  const std::vector<Sample>& samples = sweep.motion.samples;
  const double driven = sweep.motion.ran_away ? std::min(slabs, samples.back().time / sweep.slab_time) : slabs;
  const auto count = static_cast<std::size_t>(driven);
  sweep.boxes.resize(count);
  sweep.corner_accelerations.resize(count);
  sweep.bodies.reserve(count + 1);
  sweep.bodies.push_back(sweep.body_at(0));
  for (std::size_t slab = 0; slab < count; ++slab) {
    const double start = static_cast<double>(slab) * sweep.slab_time;
    const double end = static_cast<double>(slab + 1) * sweep.slab_time;
    double& acceleration = sweep.corner_accelerations[slab];
    for (const Sample& sample : std::span(&sweep.motion.sample_at(start), &sweep.motion.sample_at(end) + 1)) {
      acceleration = std::max(acceleration, sample.bounds.corner_acceleration);
    }
    sweep.bodies.push_back(sweep.body_at(end));
    sweep.boxes[slab].cover(sweep.bodies[slab], chord_error(acceleration, sweep.slab_time));
    sweep.boxes[slab].cover(sweep.bodies[slab + 1], chord_error(acceleration, sweep.slab_time));
  }
  return sweep;
}

}  // namespace lanefree::verifier
