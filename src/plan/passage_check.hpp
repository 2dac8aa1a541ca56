#pragma once

#include <fmt/core.h>

#include "lanefree/error.hpp"
#include "model/arrivals.hpp"
#include "model/gates.hpp"
#include "model/limits.hpp"

namespace lanefree {

/// Throws InputError if a movement's road speeds leave a type no track through a flow that the verifier could pass.
inline void check_passage(const Scenario& scenario, const Road& road, int movement, int type) {
  const RoadMovement& way = road.movements()[movement];
  const VehicleType& vehicle = type_at(scenario, type);
  double length = 0.0;
  for (const int index : {way.from, way.to}) {
    const Leg& leg = road.legs()[index];
    length += leg.length;
    const double speed = road_speed(scenario, leg, vehicle);
    if (speed >= vehicle.min_speed) continue;
    throw InputError(
        fmt::format("types.{}.min_speed = {}: must be at most the road speed on leg {}, which is {} m/s by "
                    "demand.speed or the leg's speed_limit",
                    type_name(scenario, type), vehicle.min_speed, leg.name, speed));
  }
  const double speed = type_on(scenario, road, movement, vehicle).max_speed;
  if (length / speed <= limits::crossing_time) return;
  throw InputError(
      fmt::format("at {} m/s, a vehicle of types.{} needs {:.0f} s for the {} m of legs in the movement {}, and a "
                  "planned vehicle may take at most {} s; shorten the legs or raise the speed",
                  speed, type_name(scenario, type), length / speed, length, way.name, limits::crossing_time));
}

}  // namespace lanefree
