#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "model/dynamics.hpp"
#include "plan/fast/simd.hpp"

namespace lanefree::fast {

/// What one step leads to: the lanes of a StepResponse.
enum Outcome {
  steering_used,
  yaw_rate_after,
  sideslip_after,
  heading_change,
  course_offset,  // the chord's direction, less the heading at the start
  first_yaw_probe,
};

/// Shares of a step at which the yaw rate is probed, since it can overshoot between the ends.
inline constexpr std::array<float, 3> yaw_probes = {0.12F, 0.35F, 0.65F};

/// Given speed and acceleration, a step is linear in the yaw rate and sideslip before it and in the turn control.
struct StepResponse {
  Floats yaw_rate;
  Floats sideslip;
  Floats turn;
};

/// The single-track model's exact response over one step of constant controls, tabulated by speed and acceleration.
/// The table takes the stiffness out of the hot loop. It also replaces steering by `turn`, in [-1, 1]: the yaw rate at
/// the end of the step as a share of the most that is allowed, so that the lateral limits become a box.
class StepTable {
 public:
  StepTable(const Dynamics& dynamics, double step, double top_speed);

  /// `speed` is the mean over the step.
  StepResponse at(float speed, float acceleration) const {
    const Place place = locate(speed, acceleration);
    return blend(place, {(1 - place.up) * (1 - place.across), (1 - place.up) * place.across,
                         place.up * (1 - place.across), place.up * place.across});
  }

  StepResponse slope_by_speed(float speed, float acceleration) const {
    const Place place = locate(speed, acceleration);
    const float rate = row_scale_ * row_scale_ / (2 * std::max(std::sqrt(std::max(speed, 0.0F)) * row_scale_, 0.5F));
    const float low = rate * (1 - place.across);
    const float high = rate * place.across;
    return blend(place, {-low, -high, low, high});
  }

  StepResponse slope_by_acceleration(float speed, float acceleration) const {
    const Place place = locate(speed, acceleration);
    const float rate = acceleration < 0 ? per_deceleration_ : per_acceleration_;
    const float low = rate * (1 - place.up);
    const float high = rate * place.up;
    return blend(place, {-low, low, -high, high});
  }

 private:
  static constexpr int rows = 64;    // by the square root of speed, as the response changes fastest when slow
  static constexpr int columns = 3;  // full braking, coasting, full acceleration

  struct Cell {
    StoredFloats yaw_rate;
    StoredFloats sideslip;
    StoredFloats turn;
  };

  struct Place {
    const Cell* cell;
    float up;      // share of the way to the next row
    float across;  // and to the next column
  };

  static Cell measure(const Dynamics& dynamics, double step, double speed, double acceleration);

  Place locate(float speed, float acceleration) const {
    const float height = std::sqrt(std::max(speed, 0.0F)) * row_scale_;
    const int row = std::min(static_cast<int>(height), rows - 2);
    const bool braking = acceleration < 0;
    return {&cells_[row * columns + (braking ? 0 : 1)], height - static_cast<float>(row),
            braking ? 1 + acceleration * per_deceleration_ : acceleration * per_acceleration_};
  }

  static StepResponse blend(const Place& place, const std::array<float, 4>& weights) {
    const auto mix = [&](StoredFloats Cell::*part) {
      return (weights[0] * load(place.cell[0].*part) + weights[1] * load(place.cell[1].*part)) +
             (weights[2] * load(place.cell[columns].*part) + weights[3] * load(place.cell[columns + 1].*part));
    };
    return {mix(&Cell::yaw_rate), mix(&Cell::sideslip), mix(&Cell::turn)};
  }

  float row_scale_;
  float per_acceleration_;
  float per_deceleration_;
  std::vector<Cell> cells_;
};

}  // namespace lanefree::fast
