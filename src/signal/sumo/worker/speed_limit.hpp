#pragma once

#include <libsumo/Vehicle.h>

#include <algorithm>
#include <string>

#include "signal/logic/road_user.hpp"

namespace lanefree::sumo {

/// Sets a vehicle's speed for the coming step, unless it could not exceed `limit` anyway. Returns whether it did.
inline bool limit_speed(const std::string& id, const signals::RoadUser& user, double limit, double step) {
  if (limit >= user.speed + user.performance.acceleration * step) return false;
  // A set speed overrides a driver's start delay, and SUMO 1.15 aborts if one then exceeds its halting speed.
  constexpr double halting_speed = 0.1;  // m/s
  libsumo::Vehicle::setSpeed(id, user.speed <= halting_speed ? std::min(limit, 0.99 * halting_speed) : limit);
  return true;
}

}  // namespace lanefree::sumo
