#pragma once

#include <vector>

#include "model/road.hpp"

// Which lanes a roundabout has, and what each is for. Its lanes are the road's own, nearest each leg's centre line.
namespace lanefree::signals {

/// The most lanes of an entry, an exit or the ring that the capacity manual covers.
inline constexpr int most_roundabout_lanes = 2;

/// One where every approach has one lane, else two.
int circulating_lanes(const Road& road);

/// 0 for the outer lane of the ring, and 1 for the inner, which only the inner lane of a two-lane entry leads to.
int ring_lane(const Road& road, const RoadLink& link);

/// The scenario with the roundabout's lane use as its connections. A two-lane entry gives the nearer exits to its outer
/// lane and the farther to its inner, split so that the busier lane has the least traffic. One movement may have both,
/// if its exit has two lanes.
Scenario with_roundabout_lanes(Scenario scenario);

/// Of a movement that has both lanes of its entry, the share that takes the outer one. That gives the lane the capacity
/// manual's share of the entry's traffic, as nearly as the other movements allow. `rates` are by movement.
double outer_lane_share(const Road& road, const std::vector<double>& rates, int movement);

}  // namespace lanefree::signals
