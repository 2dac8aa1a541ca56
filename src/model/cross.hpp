#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "model/road.hpp"

namespace lanefree {

/// Named for where it lies, anticlockwise: traffic on the south arm arrives heading north.
enum class Arm { south, east, north, west };
inline constexpr int arm_count = 4;

/// Metres from an arm's centre line to its kerb, which is also half the side of the central square.
double half_width(const Intersection& intersection);

/// The unit vector from the centre out along an arm.
Point outward(Arm arm);

/// "S", "E", "N" or "W".
std::string_view arm_letter(Arm arm);

/// The arm that a point lies on; none in the central square or off the road.
std::optional<Arm> arm_at(const Intersection& intersection, Point point);

Arm exit_arm(Arm entry, Turn turn);

Turn turn_between(Arm entry, Arm exit);

}  // namespace lanefree
