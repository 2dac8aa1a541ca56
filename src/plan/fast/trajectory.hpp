#pragma once

#include <cmath>
#include <vector>

#include "plan/fast/problem.hpp"
#include "plan/fast/simd.hpp"

namespace lanefree::fast {

enum class Column {
  // By step: the controls, and what `turn` may be without breaking a limit.
  acceleration,
  turn,
  least_turn,
  most_turn,
  // By node, which is one more than the steps.
  yaw_rate,
  sideslip,
  speed,
  heading,
  x,
  y,
  forward_x,
  forward_y,
  // By step: the mean heading's unit vector, and the most that a corner strays from its chord, in metres.
  axis_x,
  axis_y,
  bulge,
  // By block of `simd_width` steps: a box round all that the body sweeps, in those steps and the time gap after them.
  left,
  right,
  bottom,
  top,
  count,
};

/// One vehicle's controls and the motion that they cause, in columns that vector code can read.
/// Assigning one to another of its size allocates nothing.
class Trajectory {
 public:
  Trajectory() = default;

  /// With all controls zero, and not yet driven.
  explicit Trajectory(const Agent& agent) { reset(agent); }
  void reset(const Agent& agent);

  /// Clamps the controls so that speed, steering, yaw rate and lateral acceleration keep their limits, and fills every
  /// other column. The agent must have as many steps as this.
  void drive(const Agent& agent);

  /// Forgets the first step, and leaves the rest exactly as it is. The agent then starts where that step ended.
  void drop_first_step(Agent& agent);

  float* operator[](Column column) { return &values_[static_cast<std::size_t>(column) * stride_]; }
  const float* operator[](Column column) const { return &values_[static_cast<std::size_t>(column) * stride_]; }

  int steps() const { return steps_; }
  float step() const { return step_; }
  float lag() const { return lag_; }
  int lag_steps() const { return static_cast<int>(std::ceil(lag_ - 1e-3F)); }
  float half_length() const { return half_length_; }
  float half_width() const { return half_width_; }
  float radius() const { return radius_; }
  float peak_sideslip() const { return peak_sideslip_; }
  Point position(int node) const { return {(*this)[Column::x][node], (*this)[Column::y][node]}; }
  bool operator==(const Trajectory&) const = default;

 private:
  int steps_ = 0;
  int stride_ = 0;
  float step_ = 0.0F;
  float lag_ = 0.0F;
  float half_length_ = 0.0F;
  float half_width_ = 0.0F;
  float radius_ = 0.0F;
  float peak_sideslip_ = 0.0F;
  std::vector<float> values_;
};

}  // namespace lanefree::fast
