#pragma once

#include "model/road.hpp"

// How a flow's vehicles enter and leave: each with its centre at the far end of a leg, in a lane and along it.
namespace lanefree {

/// m/s: the lowest of the demand's speed, the leg's limit and the type's top speed.
double road_speed(const Scenario& scenario, const Leg& leg, const VehicleType& type);

/// The type, with its top speed lowered to the higher road speed of a movement's two legs.
VehicleType type_on(const Scenario& scenario, const Road& road, int movement, VehicleType type);

/// A number for each lane of each leg.
inline int gate_of(int leg, int lane) { return 64 * leg + lane; }

/// A vehicle's centre going through a gate.
struct GatePass {
  double time = 0.0;          ///< s
  double speed = 0.0;         ///< m/s
  double length = 0.0;        ///< m
  double deceleration = 0.0;  ///< m/s², the most that it has
};

/// The earliest that `follower`, whose time is ignored, may pass a gate in the lane of `leader`. It keeps the automated
/// driver's standstill and time gaps, or the safety margin and time gap where those are longer, and could stop behind
/// the leader if that one braked.
double earliest_pass(const Scenario& scenario, const GatePass& leader, const GatePass& follower);

}  // namespace lanefree
