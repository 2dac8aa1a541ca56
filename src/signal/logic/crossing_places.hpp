#pragma once

#include <vector>

#include "model/crossings.hpp"
#include "signal/logic/junction.hpp"
#include "signal/logic/roundabout.hpp"

// Where the crossings lie among the lanes.
namespace lanefree::signals {

/// With the stop line of each leg that has a crossing moved back behind it. Its links' paths and positions start there.
Junction with_stop_lines_behind(Junction junction, const std::vector<Crosswalk>& crosswalks);

/// The crossings moved out to a car's length before the give-way lines, and lengthened over the lanes' flares.
std::vector<Crosswalk> at_roundabout(std::vector<Crosswalk> crosswalks, const Roundabout& roundabout);

/// Where one body on one link goes over one crossing.
struct CrossingZone {
  int crossing = 0;      ///< among the crosswalks
  bool is_exit = false;  ///< it is on the leg that the link leads to
  double enter = 0.0;    ///< the last position at which the body is a margin short of it
  double leave = 0.0;    ///< and the first at which it is that far past
  double from = 0.0;     ///< m from the crossing's right kerb, between which the body sweeps it
  double to = 0.0;
};

/// Those of the link's own two legs, in the order that it meets them. `margin` is in metres.
std::vector<CrossingZone> crossing_zones(const LinkGeometry& link, const Body& body,
                                         const std::vector<Crosswalk>& crosswalks, double margin);

}  // namespace lanefree::signals
