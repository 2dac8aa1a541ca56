#pragma once

#include <limits>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "lanefree/batch.hpp"
#include "lanefree/demand.hpp"
#include "lanefree/geometry.hpp"
#include "lanefree/imperfections.hpp"
#include "lanefree/intersection.hpp"
#include "lanefree/signal_settings.hpp"

namespace lanefree {

struct Safety {
  double vehicle_margin = 0.1;  ///< m between two bodies
  double road_margin = 0.1;     ///< m between a body and a kerb or obstacle
  double time_gap = 0.0;  ///< s that one vehicle of any pair may run early or late, with `vehicle_margin` still kept
  bool operator==(const Safety&) const = default;
};

/// A rectangular body on the linear single-track model. Its centre is its centre of mass.
struct VehicleType {
  double length = 4.5;                    ///< m
  double width = 1.8;                     ///< m
  double mass = 1500.0;                   ///< kg
  double yaw_inertia = 2500.0;            ///< kg m²
  double front_axle = 1.2;                ///< m from the centre
  double rear_axle = 1.5;                 ///< m from the centre
  double front_stiffness = 80000.0;       ///< N/rad per axle
  double rear_stiffness = 90000.0;        ///< N/rad per axle
  double min_speed = 0.0;                 ///< m/s
  double max_speed = 25.0;                ///< m/s
  double max_acceleration = 3.0;          ///< m/s²
  double max_deceleration = 3.0;          ///< m/s², positive
  double max_steering = 0.67;             ///< rad
  double max_yaw_rate = 0.7;              ///< rad/s
  double max_sideslip = 0.5;              ///< rad
  double max_lateral_acceleration = 4.0;  ///< m/s², on speed × yaw rate; infinity for none

  /// m/s³, on the change of the acceleration vector over any 0.5 s; infinity for none.
  double max_jerk = std::numeric_limits<double>::infinity();
  bool operator==(const VehicleType&) const = default;
};

/// Starts with no yaw rate and no sideslip. Its speed at the goal is free.
struct Vehicle {
  std::string id;
  std::string type = "car";
  Pose start;
  double speed = 10.0;  ///< m/s at the start
  Pose goal;
  bool operator==(const Vehicle&) const = default;
};

/// What all controls that plan are allowed: a scenario's `[coordination]`.
struct Coordination {
  double range = 100.0;  ///< m beyond each gate within which queued vehicles are known; the first always is
  bool operator==(const Coordination&) const = default;
};

struct Scenario {
  std::string name;  ///< shown in reports; may be empty
  Intersection intersection;
  bool sideslip_in_course = true;  ///< move along heading plus sideslip, not along the heading alone
  Safety safety;
  std::map<std::string, VehicleType> types = {{"car", {}}};
  std::vector<Polygon> obstacles;
  std::vector<Vehicle> vehicles;  ///< those that cross, listed or generated

  /// The recipe that made `vehicles`, unless they were listed. Files and studies follow the recipe, while planning and
  /// verifying follow `vehicles`, so reset it after changing those.
  std::optional<Batch> batch;

  SignalSettings signals;
  Drivers drivers;
  Demand demand;
  Errors errors;
  CrossingSettings crossings;
  Coordination coordination;
  bool operator==(const Scenario&) const = default;
};

}  // namespace lanefree
