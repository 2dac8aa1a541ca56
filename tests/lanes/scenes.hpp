#pragma once

#include <numbers>

#include "lanefree/scenario.hpp"

namespace lanefree::testing {

inline constexpr VehicleType van{.length = 7.0,
                                 .width = 2.2,
                                 .mass = 4000,
                                 .yaw_inertia = 14000,
                                 .front_axle = 2.0,
                                 .rear_axle = 2.0,
                                 .front_stiffness = 140000,
                                 .rear_stiffness = 190000,
                                 .max_speed = 11,
                                 .max_acceleration = 1.5,
                                 .max_deceleration = 2.5,
                                 .max_lateral_acceleration = 2.5};

/// Skew legs of unlike lengths, widths and limits, one of them one-way, with traffic on the left.
inline Intersection five_legs() {
  constexpr double degree = std::numbers::pi / 180;
  return {
      .left_hand = true,
      .legs = {
          {.name = "A",
           .direction = 5 * degree,
           .length = 120,
           .lanes_in = 2,
           .lanes_out = 2,
           .lane_width = 3.4,
           .median = 1.5,
           .kerb_radius = 8},
          {.name = "B", .direction = 75 * degree, .length = 45, .lane_width = 3.6, .kerb_radius = 8, .speed_limit = 8},
          {.name = "C", .direction = 140 * degree, .lanes_out = 0, .lane_width = 4, .kerb_radius = 8},
          {.name = "D", .direction = 200 * degree, .lanes_in = 2, .lanes_out = 2, .lane_width = 3.4, .kerb_radius = 8},
          {.name = "E", .direction = 280 * degree, .length = 60, .lane_width = 3.5, .kerb_radius = 8}}};
}

}  // namespace lanefree::testing
