#pragma once

#include <array>
#include <vector>

#include "plan/fast/trajectory.hpp"

namespace lanefree::fast {

/// The derivatives of some function by the state at one node.
struct NodeSlope {
  float x = 0.0F;
  float y = 0.0F;
  float heading = 0.0F;
  float sideslip = 0.0F;
  float speed = 0.0F;
  float yaw_rate = 0.0F;
};

/// Turns derivatives by one trajectory's states into derivatives by its controls, in a backward (adjoint) sweep that
/// serves eight functions at once. A gradient is `whole_vectors(steps)` values for acceleration, then as many for turn.
class Sensitivity {
 public:
  /// Linearises each step of a trajectory that has been driven.
  void linearise(const Agent& agent, const Trajectory& path);

  /// Starts another function, whose gradient will have been written to `gradient` once `finish` returns.
  void begin(float* gradient);

  /// Adds `scale` times `slope` to the function last begun.
  void add(int node, const NodeSlope& slope, float scale);

  void finish();

  /// How one step's outcomes change with each of its inputs.
  struct Step {
    StoredFloats by_yaw_rate, by_sideslip, by_turn, by_speed, by_acceleration;
    float chord_x, chord_y;    // m
    float course_x, course_y;  // the chord's direction
  };

  struct Seeds {
    StoredFloats x, y, heading, sideslip, speed, yaw_rate;
  };

 private:
  float step_ = 0.0F;
  int last_node_ = 0;
  int functions_ = 0;
  std::array<float*, simd_width> gradients_{};
  std::vector<Step> steps_;
  std::vector<Seeds> seeds_;  // by node, with one lane per function
};

}  // namespace lanefree::fast
