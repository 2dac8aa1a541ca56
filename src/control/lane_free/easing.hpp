#pragma once

#include <functional>
#include <vector>

#include "plan/fast/trajectory.hpp"

// Repair by large neighbourhood search (Li et al., 2022). Each round optimises the vehicles that still break a rule,
// together with those that they press on. Overlap so spreads outwards from a newcomer until it finds free road.
namespace lanefree::lane_free {

/// Makes room for the last of `paths`, among others that hold together. Of the others, only those that `may_move`
/// change. Returns whether they all hold now; if not, they are spoilt. `effort` scales the work, and is usually 1.
bool ease_in(const fast::Problem& problem, const std::function<bool(int)>& may_move, double effort,
             std::vector<fast::Trajectory>& paths);

}  // namespace lanefree::lane_free
