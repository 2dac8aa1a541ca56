#pragma once

#include "base/random.hpp"
#include "lanefree/plan.hpp"
#include "plan/fast/trajectory.hpp"

// Ways to make a trajectory for one vehicle with no regard for the others. Each fills `path` and drives it.
namespace lanefree::fast {

/// Along the shortest route, with little effort.
void guess_from_route(const Problem& problem, int vehicle, Trajectory& path);

/// Through the places of `model`, which was made for another crossing time or grid, at the same shares of the time.
void guess_from_trajectory(const Problem& problem, int vehicle, const Trajectory& model, Trajectory& path);

/// The same from a well-formed track of someone's plan.
void guess_from_track(const Problem& problem, int vehicle, const Track& track, Trajectory& path);

/// The same from a state for each node.
void guess_from_states(const Problem& problem, int vehicle, const std::vector<State>& states, Trajectory& path);

/// Changes `path` to be as near to a place at one node as it can while still reaching its goal.
void divert(const Problem& problem, int vehicle, int node, Point place, Trajectory& path);

/// Changes `path` to pass somewhere else on the road, or earlier or later, mostly around the node `focus`.
void vary(const Problem& problem, int vehicle, int focus, Random& random, Trajectory& path);

}  // namespace lanefree::fast
