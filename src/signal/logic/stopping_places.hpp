#pragma once

#include "signal/logic/junction.hpp"

// Where drivers stop so that no one who passes touches them.
namespace lanefree::signals {

/// Sets each lane's queue back from its line, by whole metres, as far as long vehicles sweep over it as they turn.
void place_setbacks(Junction& junction);

/// Gives each turn across that has to give way a point inside the junction, clear of all who may go at the same time.
void place_waiting_points(Junction& junction);

/// m that a follower must leave behind a leader from its lane, as that waits or turns. On a bend a long body's tail
/// swings out, and reaches farther back than its length along the path.
double room_for_tail(const JunctionGeometry& geometry, ConflictAreas& areas, BodyOnLink follower, BodyOnLink leader);

}  // namespace lanefree::signals
