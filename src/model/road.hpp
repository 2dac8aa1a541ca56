#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "lanefree/scenario.hpp"

namespace lanefree {

/// Named for where it lies, anticlockwise: traffic on the south arm arrives heading north.
enum class Arm { south, east, north, west };
inline constexpr int arm_count = 4;

/// Each value is the number of arms, anticlockwise, from the entry to the exit.
enum class Turn { back, right, through, left };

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

/// Everything that no vehicle may touch, each anticlockwise: the obstacles in order, then the four kerb blocks.
/// The blocks reach 10 km out, so that an arm's far end is open but leads nowhere else.
std::vector<Polygon> kerbs(const Scenario& scenario);

}  // namespace lanefree
