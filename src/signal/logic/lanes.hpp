#pragma once

#include <vector>

#include "lanefree/scenario.hpp"
#include "model/cross.hpp"
#include "signal/logic/layout.hpp"

namespace lanefree::signals {

/// A link of the plain cross. It leaves by the lane that it came in; lanes count from 0 at the kerb.
struct Movement {
  Arm arm = Arm::south;
  int lane = 0;
  Turn turn = Turn::through;
  bool operator==(const Movement&) const = default;
};

/// Right turns from the kerb lane, left turns from the innermost, and straight on from any. The order is the links'.
std::vector<Movement> movements(const Intersection& intersection);

/// Opposite arms share a phase, in which left turns give way, unless each arm has its own.
Layout cross_layout(const Intersection& intersection, bool split_phases);

/// The middle of an incoming lane's stop line, on the edge of the central square, facing the way traffic drives.
Pose stop_line(const Intersection& intersection, Arm arm, int lane);

/// Metres: the widest arc from lane centre to lane centre on which the body stays in its lane along both arms.
double turn_radius(const Scenario& scenario, const VehicleType& type, Turn turn);

/// m/s: the fastest that the type's limits allow across the junction.
double crossing_speed(const Scenario& scenario, const VehicleType& type, Turn turn);

}  // namespace lanefree::signals
