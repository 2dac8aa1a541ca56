#pragma once

#include <limits>

#include "signal/logic/road_user.hpp"

// Whether one driver can take its way without making another give up its own.
namespace lanefree::signals {

/// The part of its path that a vehicle is about to drive.
struct Stretch {
  const RoadUser* user = nullptr;
  double end = std::numeric_limits<double>::infinity();  ///< the position at which it will stop and wait
  bool has_taken_gap = false;  ///< and is moving off, so it gives the gap up only if that becomes unsafe
};

/// Whether the two could touch anywhere on their stretches.
bool overlaps(const ConflictArea& area, const Stretch& own, const Stretch& other);

/// Whether the other is sure to have gone from every place by the time that this one could be `short_by` metres from
/// it.
bool can_follow(const ConflictArea& area, const Stretch& own, const Stretch& other, double short_by);

/// Whether this one is sure to have gone from every place, by its driver's gap, before the other could be there. Where
/// they merge, the other must also have room to follow it.
bool can_lead(const ConflictArea& area, const Stretch& own, const Stretch& other, bool merges);

/// Seconds, at a stop or give-way sign. The link's is for the default `junction_gap`, and moves with the driver's.
double critical_headway(const JunctionGeometry& geometry, const RoadUser& user);

double follow_up_headway(const JunctionGeometry& geometry, const RoadUser& user);

}  // namespace lanefree::signals
