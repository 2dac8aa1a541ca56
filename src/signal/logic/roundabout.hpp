#pragma once

#include <string>
#include <vector>

#include "model/road.hpp"
#include "signal/logic/layout.hpp"
#include "signal/logic/ring.hpp"

namespace lanefree::signals {

/// One lane between two places where lanes join or part: an entry, an arc of the ring, or an exit.
struct RingEdge {
  std::string from;  ///< the names of those places
  std::string to;
  Path path;
  double radius = 0.0;  ///< m
};

/// A roundabout as drivers see it. All that goes by link is in the order of the road's links.
struct Roundabout {
  Road road;  ///< with the roundabout's lane use
  Ring ring;
  std::vector<RingEdge> edges;
  std::vector<std::vector<int>> routes;  ///< by link: its edges, in order
  std::vector<Link> lanes;               ///< by link

  /// A link's path runs from where its entry begins to bend until its exit is straight. Its waiting point is the
  /// give-way line, or farther back where long vehicles sweep over that.
  JunctionGeometry geometry;
};

/// For the scenario's demand and the types of its mix. Throws InputError if no ring fits the legs.
Roundabout roundabout_for(const Scenario& scenario);

/// The headways that give an entry lane the capacity manual's A·exp(−B·v), from Siegloch's formula.
GapHeadways entry_headways(int circulating_lanes, int ring_lane);

}  // namespace lanefree::signals
