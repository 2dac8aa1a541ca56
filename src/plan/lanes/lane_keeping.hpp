#pragma once

#include "plan/lanes/route.hpp"

// What it means to keep to a lane path. The ceiling on controls in lanes holds for vehicles that do.
namespace lanefree::lanes {

/// The body's poses at the edges of the route's cells.
CellPoses cell_poses(const Route& route, const LaneRun& run);

/// m: the farthest that a corner is from the same corner in another run, at the same place on the path.
double path_deviation(const VehicleType& type, const CellPoses& poses, const CellPoses& other);

/// m that a vehicle which keeps to the route may deviate from its fastest run: 0.1 more than the route's own runs do.
double path_tolerance(const Route& route);

}  // namespace lanefree::lanes
