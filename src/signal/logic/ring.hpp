#pragma once

#include "signal/logic/conflict_areas.hpp"

// The circles of a roundabout, and the curves that join the road's lanes to them.
namespace lanefree::signals {

/// About the junction's centre. Its angles run the way that traffic goes round.
struct Ring {
  double outer_radius = 0.0;  ///< m
  double lane_width = 0.0;    ///< m
  int lanes = 1;
  bool clockwise = false;

  double island_radius() const { return outer_radius - lanes * lane_width; }

  /// m, to the middle of a lane. They count from 0 at the outside.
  double radius(int lane) const { return outer_radius - (lane + 0.5) * lane_width; }

  double angle_of(Point point) const;

  /// Along the middle of a lane, between two angles.
  Path arc(int lane, double from, double to) const;
};

/// Radians from one angle on to another, in [0, 2π).
double sweep_between(double from, double to);

/// An arc that is tangent both to a lane of a leg and to a lane of the ring.
struct Flare {
  Path path;            ///< the way that traffic drives
  double radius = 0.0;  ///< m
  double angle = 0.0;   ///< at which it meets the ring
};

/// `lane` is any place on the leg's lane, facing the way traffic drives. Its line must cut the ring's lane.
Flare entry_flare(const Ring& ring, int ring_lane, const Pose& lane);
Flare exit_flare(const Ring& ring, int ring_lane, const Pose& lane);

/// Where the line of a leg's lane meets the ring's outer circle. `outward` is the leg's direction.
Point mouth_of(const Ring& ring, Point lane, Point outward);

}  // namespace lanefree::signals
