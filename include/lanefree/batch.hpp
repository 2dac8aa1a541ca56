#pragma once

#include <map>
#include <string>

namespace lanefree {

/// The recipe for a generated batch. Rows fill from the front, so raising `vehicles` keeps the routes already there.
struct Batch {
  int vehicles = 12;
  double speed = 10.0;  ///< m/s at the start
  double left_share = 0.25;
  double right_share = 0.25;     ///< the rest go straight on
  double nearest_start = 20.0;   ///< m from the centre to the first row
  double farthest_start = 52.0;  ///< m from the centre, beyond which there is no row
  double gap = 1.9;              ///< m between rows, bumper to bumper
  double journey_length = 72.0;  ///< m from the start to the centre and on to the goal
  double first_journey = 0.0;    ///< m; above 0, the first vehicle goes straight on for this far instead
  int seed = 1;
  std::map<std::string, double> mix;  ///< share by vehicle type; cars make up the rest
  bool operator==(const Batch&) const = default;
};

}  // namespace lanefree
