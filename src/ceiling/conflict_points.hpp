#pragma once

#include <span>

#include "ceiling/programme.hpp"
#include "plan/lanes/route.hpp"

// The lane paths that cover one point of the ground are a clique: no two vehicles on them can be over it together.
namespace lanefree::ceiling {

struct ConflictPoint {
  Point place;

  /// By route: the least time for which a vehicle that keeps to it keeps all others from here, the time gap included.
  Resource uses;
};

/// s that a vehicle needs for each of a route's cells, at the least: it is at most 1% over its top speed, and over the
/// speed from which it can brake for each bend, or which it can have reached since.
std::vector<double> least_cell_times(const lanes::Route& route);

/// Those of a grid over the junction that any route covers.
std::vector<ConflictPoint> conflict_points(std::span<const lanes::Route* const> routes, const Safety& safety);

}  // namespace lanefree::ceiling
