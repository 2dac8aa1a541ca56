#pragma once

#include <optional>

#include "lanefree/geometry.hpp"

namespace lanefree {

/// s. A longer one says nothing about safety, and is not reported.
inline constexpr double longest_time_to_collision = 10.0;

struct MovingBody {
  Pose pose;
  double length = 0.0;  ///< m
  double width = 0.0;   ///< m
  Point velocity;       ///< m/s
};

/// Seconds until two rectangles touch if both keep their velocities and headings (Hayward, 1972); none if never.
std::optional<double> time_to_collision(const MovingBody& one, const MovingBody& other);

}  // namespace lanefree
