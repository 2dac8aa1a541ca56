#pragma once

/// What a plan that holds may be out by. These are for numerical error: planners aim at the limits themselves.
namespace lanefree::verifier::tolerance {

inline constexpr double gap = 0.005;          ///< m under a margin
inline constexpr double goal = 0.1;           ///< m
inline constexpr double goal_heading = 0.02;  ///< rad
inline constexpr double state = 0.01;         ///< of an upper limit
inline constexpr double min_speed = 0.01;     ///< m/s
inline constexpr double control = 1e-6;       ///< of a limit, for rounding in a file
inline constexpr double end_time = 1e-6;      ///< s
inline constexpr double gate_time = 0.005;    ///< s under a headway

}  // namespace lanefree::verifier::tolerance
