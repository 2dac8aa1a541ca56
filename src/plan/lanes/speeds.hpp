#pragma once

#include <limits>
#include <vector>

#include "lanefree/scenario.hpp"

// Speed along a fixed line.
namespace lanefree::lanes {

inline constexpr double control_step = 0.1;  ///< s
inline constexpr double never = std::numeric_limits<double>::infinity();

/// m. A vehicle that stops this near the end of its line has arrived.
inline constexpr double stopping_slack = 0.03;

/// A speed limit on part of a line.
struct SpeedZone {
  double from = never;     ///< m
  double to = never;       ///< m
  double speed = 0.0;      ///< m/s
  double curvature = 0.0;  ///< 1/m, of a bend at its sharpest
};

/// All that bounds a vehicle's speed along its line.
struct SpeedLimits {
  VehicleType type;     ///< `max_jerk` is the part left for speeding up and braking
  double length = 0.0;  ///< m
  std::vector<SpeedZone> zones;
};

/// One way to drive a line: brake until `release`, and from then on go as fast as the limits and its own two zones
/// allow. Of all ways to be at some place at some time, braking first has the longest run-up, and so passes it fastest.
struct SpeedPolicy {
  double start_speed = 0.0;  ///< m/s
  double release = 0.0;      ///< s
  SpeedZone way_out;         ///< at a speed of 0, it stops the vehicle at the end of its line
  SpeedZone way_in;
};

struct Knot {
  double time = 0.0;          ///< s
  double distance = 0.0;      ///< m
  double speed = 0.0;         ///< m/s
  double acceleration = 0.0;  ///< m/s², until the next knot
};

using SpeedProfile = std::vector<Knot>;

/// Ends at the end of the line or at `until`, whichever is first. A vehicle that stops at the end waits there.
SpeedProfile speed_profile(const SpeedLimits& limits, const SpeedPolicy& speed_policy, double until = never);

/// The most that limits and policy allow for the next control step. `knot` still has the acceleration of the step
/// before.
double next_acceleration(const SpeedLimits& limits, const SpeedPolicy& speed_policy, const Knot& knot);

/// Metres to slow down to `target` and ease off there.
double braking_distance(const VehicleType& type, double speed, double acceleration, double target);

/// The highest speed up to `wanted` from which every zone can be kept.
double highest_start_speed(const SpeedLimits& limits, double wanted);

/// When the vehicle enters each of `cells` equal parts of its line, and last the profile's end.
std::vector<double> cell_times(const SpeedProfile& profile, double length, std::size_t cells);

/// The highest value from `low` to `high` that `holds`, which is true up to some value and false beyond; else `low`.
template <class Test>
double highest_that(double low, double high, const Test& holds) {
  if (holds(high)) return high;
  if (!holds(low)) return low;
  for (int i = 0; i < 16; ++i) {
    const double middle = (low + high) / 2;
    (holds(middle) ? low : high) = middle;
  }
  return low;
}

}  // namespace lanefree::lanes
