#pragma once

#include "lanefree/scenario.hpp"

namespace lanefree::ceiling {

/// s of a gate's time that each vehicle of a type takes in the long run, at the least, in any order and at any speeds
/// that the verifier passes. `top_speed` is the highest `max_speed` of the types that may come before it.
double gate_time(const Scenario& scenario, const Leg& leg, const VehicleType& type, double top_speed);

}  // namespace lanefree::ceiling
