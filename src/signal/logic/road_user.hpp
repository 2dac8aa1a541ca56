#pragma once

#include <cstddef>
#include <limits>
#include <vector>

#include "lanefree/signal_settings.hpp"
#include "signal/logic/conflict_areas.hpp"

namespace lanefree::signals {

/// How one vehicle and its driver take their link.
struct Performance {
  int body = 0;                 ///< in JunctionGeometry::bodies
  double length = 0.0;          ///< m
  double acceleration = 0.0;    ///< m/s²
  double deceleration = 0.0;    ///< m/s²
  double entry_speed = 0.0;     ///< m/s, its top speed before the stop line
  double crossing_speed = 0.0;  ///< m/s, and across the junction
  Driver driver;

  /// As the capacity manual's headways count it: by a length of over 7 m.
  bool is_heavy() const { return length > 7.0; }
};

/// A vehicle near the junction, as other drivers see it.
struct RoadUser {
  std::size_t id = 0;
  int link = 0;
  double position = 0.0;  ///< m of its front bumper past the stop line
  double speed = 0.0;     ///< m/s
  Performance performance;
  const RoadUser* leader = nullptr;  ///< the one ahead from its lane, if that is still in its way

  /// The position at which it has to stop for people. No one can tell for how long.
  double held_at = std::numeric_limits<double>::infinity();

  BodyOnLink place() const { return {link, performance.body}; }
  bool is_standing() const { return speed < 0.1; }

  /// The position at which it would stop if it braked now.
  double stopping_point() const { return position + speed * speed / (2 * performance.deceleration); }
};

/// By incoming lane, the vehicles from it that are in the junction or next to come, in their order.
using LaneUsers = std::vector<std::vector<RoadUser>>;

/// m by which a driver may seem past a point that it has stopped at. One who had no room to spare stands right on it.
inline constexpr double stopping_tolerance = 0.02;

/// Whether it is so far into the junction that the paths from its lane have parted behind it.
bool has_parted(const JunctionGeometry& geometry, const RoadUser& user);

/// Seconds until it reaches a position, at the very best.
double earliest_time(const RoadUser& user, double position);

/// And if it is slow to start, dawdles, and is held back by its leader. Infinite if people hold it.
double latest_time(const RoadUser& user, double position);

/// The highest speed after a step of that many seconds, at even acceleration, from which it can stop at a position.
double speed_to_stop(const RoadUser& user, double position, double step);

}  // namespace lanefree::signals
