#pragma once

#include <vector>

#include "lanefree/intersection.hpp"

// Where a road's edges run. Left and right are as seen looking out from the junction.
namespace lanefree {

/// The unit vector of a heading, exact for the four points of the compass.
Point exact_direction(double heading);

Point outward(const Leg& leg);

/// The point `out` metres along a leg from the junction's centre, and `left` metres from the leg's centre line.
Point leg_point(const Leg& leg, double out, double left);

/// Metres from a leg's centre line to each kerb.
double left_width(const Leg& leg, bool left_hand);
double right_width(const Leg& leg, bool left_hand);

/// Radians anticlockwise from one leg to another, in [0, 2π).
double angle_between(const Leg& leg, const Leg& next);

/// True for the cross with square corners, whose kerbs are four blocks.
bool is_plain_cross(const Intersection& intersection);

/// Describes the cross leg by leg, so that one leg can be changed. Does nothing where legs are listed.
void list_cross_legs(Intersection& intersection);

/// Those listed, or the four of the cross: anticlockwise from the first, each with its setback. Throws InputError.
std::vector<Leg> placed_legs(const Intersection& intersection);

/// Metres from the centre within which the kerbs leave no way round.
double road_reach(const std::vector<Leg>& legs);

/// For each of the placed legs, the kerb line that runs in along its left edge and out along the next leg's right edge.
/// Throws InputError if any two cross.
std::vector<std::vector<Point>> kerb_lines(const Intersection& intersection, const std::vector<Leg>& legs);

}  // namespace lanefree
