#pragma once

namespace lanefree {

/// What passengers accept: a scenario's `[comfort]`. In a flow it limits the plans of automated vehicles, and no
/// driver in SUMO. 0 is no limit.
struct Comfort {
  double lateral_acceleration = 0.0;  ///< m/s²
  double jerk = 0.0;                  ///< m/s³
  bool operator==(const Comfort&) const = default;
};

/// How automated vehicles and their messages fall short of the plan: a scenario's `[errors]`. With all at 0, every
/// vehicle follows its plan exactly. A spread is a standard deviation.
struct Errors {
  double position = 0.0;          ///< m, the spread of a measured position along each axis
  double heading = 0.0;           ///< rad
  double speed = 0.0;             ///< m/s
  double correlation_time = 0.0;  ///< s, of those three

  double throttle_lag = 0.0;  ///< s, a first-order time constant like the next two
  double brake_lag = 0.0;
  double steering_lag = 0.0;

  double mass = 0.0;       ///< the spread of the true mass, as a share of the planner's
  double stiffness = 0.0;  ///< likewise of the tyres' cornering stiffness

  double arrival_time = 0.0;   ///< s, the spread of the time at which a vehicle passes its gate
  double arrival_speed = 0.0;  ///< m/s

  double message_delay = 0.0;  ///< s, one way
  double message_loss = 0.0;   ///< the share of messages that never arrive
  double planning_time = 0.0;  ///< s of simulated time that each round of planning takes

  double scale = 1.0;  ///< multiplies every size above but `correlation_time`, for sweeps

  /// The share of the limits on acceleration that plans leave for feedback, where vehicles have errors.
  double reserve = 0.2;

  /// Each raises that margin of `Safety`, if it is at its default, to what these errors need.
  bool set_vehicle_margin = true;
  bool set_road_margin = true;
  bool set_time_gap = true;

  /// A vehicle that has to stop, and all who hear of it, slow their plans' clocks alike. The time gap covers the delay.
  bool safe_stops = false;

  Comfort comfort;
  bool operator==(const Errors&) const = default;
};

}  // namespace lanefree
