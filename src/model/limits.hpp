#pragma once

#include <cstddef>

/// What a scenario or plan may hold: well above real use, and low enough to bound the work.
namespace lanefree::limits {

inline constexpr int vehicles = 2000;
inline constexpr std::size_t types = 200;
inline constexpr std::size_t obstacles = 200;
inline constexpr std::size_t obstacle_corners = 100;
inline constexpr std::size_t legs = 6;
inline constexpr std::size_t leg_name_bytes = 20;
inline constexpr std::size_t outline_corners = 200;
inline constexpr std::size_t phases = 24;
inline constexpr double setback = 300.0;  ///< m from the centre to a stop line, or to a corner of the outline
inline constexpr double volume = 1e5;     ///< veh/h
inline constexpr std::size_t name_bytes = 200;
inline constexpr double coordinate = 5000.0;         ///< m from the centre, along each axis
inline constexpr double speed = 100.0;               ///< m/s
inline constexpr double acceleration = 50.0;         ///< m/s²
inline constexpr double yaw_rate = 10.0;             ///< rad/s
inline constexpr double angle = 1.571;               ///< rad of steering or sideslip
inline constexpr double lateral_stiffness = 2500.0;  ///< 1/s at a standstill; a car has about 120
inline constexpr double crossing_time = 600.0;       ///< s, of a batch or of one vehicle of a flow

inline constexpr std::size_t knots = 1'000'000;          ///< times of one vehicle
inline constexpr std::size_t steps_at_once = 5'000'000;  ///< of integration, that the verifier holds: about 500 MB
inline constexpr std::size_t flow_steps = 200'000'000;   ///< of integration, in a flow's plan
inline constexpr double flow_time = 1e6;                 ///< s, the last exit in a flow's plan
inline constexpr std::size_t faults = 1000;              ///< after which a plan is judged no further

/// s. Controls jump at their knots, so jerk is the change of acceleration over a window.
inline constexpr double jerk_window = 0.5;

/// Of scenario and plan files: the version that is written, and the newest that is read.
inline constexpr int format_version = 1;

}  // namespace lanefree::limits
