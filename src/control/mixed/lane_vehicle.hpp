#pragma once

#include <limits>
#include <optional>
#include <vector>

#include "base/random.hpp"
#include "control/mixed/route_table.hpp"
#include "model/driven_path.hpp"
#include "signal/logic/road_user.hpp"

// A vehicle that keeps to its lane and answers to what is ahead of it: a human's, or an automated one that has to queue
// among them. Both follow Krauss (1998): go as fast as still lets you stop, after your time gap, if the leader brakes.
namespace lanefree::mixed {

inline constexpr double step = lanes::control_step;

/// The fastest human drivers go this much over the speed limit, as a share of it, and the slowest as much under it.
inline constexpr double speed_spread = 0.1;

/// How far a vehicle may go.
enum class Leave { to_line, to_waiting_point, across };

/// How a vehicle would come to a stop if it braked from now on.
struct Braking {
  double distance = 0.0;      ///< m, now
  double speed = 0.0;         ///< m/s that it keeps until `lag`, which stands for its jerk limit
  double lag = 0.0;           ///< s
  double deceleration = 0.0;  ///< m/s²
  double stop = 0.0;          ///< m

  Braking(const VehicleType& type, const lanes::Knot& knot);
  double at(double time) const;

  /// For a follower, which must not be thought slower than it is: under a jerk limit it goes on gaining speed at first.
  static Braking at_most(const VehicleType& type, const lanes::Knot& knot);

  double duration() const { return lag + speed / deceleration; }
};

/// What a vehicle must keep to in its next step, in metres along its route.
struct Bounds {
  struct Passing {
    double time = 0.0;  ///< s after that step
    double limit = 0.0;
  };

  double stop = never;            ///< it must be able to stop here
  double follow = never;          ///< and here, after its time gap
  double headway = never;         ///< it must be a time gap short of this
  std::vector<Passing> passings;  ///< braking, it must not be past each by its time
};

struct LaneVehicle {
  std::size_t id = 0;
  bool is_automated = false;
  const LaneRoute* route = nullptr;
  Driver driver;
  lanes::SpeedLimits limits;
  Random random{0};

  double entered = 0.0;  ///< s
  std::optional<double> left;
  lanes::Knot knot;
  std::vector<lanes::Knot> past;  ///< at the start of each step so far
  double held_for = 0.0;          ///< s that it has stood with room to go

  Leave leave = Leave::to_line;
  long rank = std::numeric_limits<long>::max();  ///< it gives way to all who got leave to go across before it
  bool has_stopped = false;                      ///< at the line
  bool crossed_on_red = false;

  Track track;                   ///< of an automated one, as the exact model drives it
  double along_reference = 0.0;  ///< m

  Braking braking() const { return {limits.type, knot}; }
  const std::vector<CrossingPassage>& crossings() const {
    return is_automated ? route->crossings : route->human_crossings;
  }

  /// As drivers judge each other's times.
  signals::RoadUser seen_on(const LaneRoute& path) const;

  /// Its knot after a step at that acceleration.
  lanes::Knot after(double acceleration) const;

  bool keeps_to(const Bounds& bounds, const lanes::Knot& next) const;

  /// Drives one step from `time`. Past its gate it rolls on at a steady speed, for those who follow.
  void advance(double time, const Bounds& bounds);

  /// Of a human driver who has left.
  DrivenPath driven_path() const;

 private:
  double choose_acceleration(const Bounds& bounds);
  void steer(double time, double acceleration);
};

/// At its gate at `time`, at the highest speed that the road allows, with a driver drawn from the spread.
LaneVehicle at_gate(std::size_t id, bool automated, const LaneRoute& route, Driver driver, double time, Random random);

}  // namespace lanefree::mixed
