#pragma once

#include "control/mixed/lane_vehicle.hpp"
#include "sim/crossing_signals.hpp"

// What keeps a vehicle in a lane off other bodies. None of it rests on a forecast of what a driver will do: a leader
// may brake as hard as it can at any time.
namespace lanefree::mixed {

/// Calls `visit` with each route that `other` may be on, for all that an onlooker knows. An automated vehicle cannot
/// tell a human driver's turn until it has begun, whereas human drivers signal to each other.
template <class Visit>
void for_possible_routes(const RouteTable& table, bool seen_by_automated, const LaneVehicle& other,
                         const Visit& visit) {
  if (!seen_by_automated || other.is_automated) return visit(*other.route);
  for (const auto& [index, parts_at] : other.route->look_alikes) {
    if (other.knot.distance <= parts_at) visit(table.routes()[index]);
  }
}

/// Keeps `one` behind `leader` wherever their paths meet, and `lag` seconds behind at that.
void give_way(Bounds& bounds, const RouteTable& table, const LaneVehicle& one, const LaneVehicle& leader, double lag);

/// Whether people are on the vehicle's part of a crossing, or could get there before it has passed.
bool is_in_use(const CrossingPassage& passage, const sim::CrossingSignals& crossings, double time);

/// Stops it short of each crossing that is in use.
void mind_crossings(Bounds& bounds, const LaneVehicle& one, const sim::CrossingSignals& crossings, double time);

/// People look before they step off, so none does where it is too late for the vehicle to stop.
void keep_people_off(const LaneVehicle& one, sim::CrossingSignals& crossings, double until);

}  // namespace lanefree::mixed
