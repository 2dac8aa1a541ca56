#pragma once

#include "signal/logic/layout.hpp"

// What people on the crossings take from a signal's traffic, by the Highway Capacity Manual.
namespace lanefree::signals {

/// The layout with each phase's minimum green raised to what its walks need: always under a pretimed plan, and
/// otherwise by the chance of a call in a cycle of that many seconds.
Layout with_walk_minimums(Layout layout, double cycle, bool pretimed);

/// The share of the pedestrians' green for which people are in the way of a turn, for people an hour of that green.
double pedestrian_occupancy(double flow);

/// A turn's green, and the oncoming traffic that screens the crossing from it.
struct TurnGreen {
  double green = 0.0;          ///< s
  double cycle = 0.0;          ///< s
  double queue_service = 0.0;  ///< s that the opposing queue takes
  double opposing = 0.0;       ///< veh/s
};

/// The share of its saturation flow that a link keeps in a phase, as it yields to those who walk beside that. The
/// manual's allowance for an exit with lanes to spare is left out, as these drivers keep to one.
double pedestrian_factor(const Layout& layout, int phase, int link, const TurnGreen& turn);

}  // namespace lanefree::signals
