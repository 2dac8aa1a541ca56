#pragma once

#include <map>
#include <string>

namespace lanefree {

/// The recipe for a generated batch of vehicles.
struct Batch {
  int vehicles = 12;
  double speed = 10.0;  ///< m/s at the start
  double left_share = 0.25;
  double right_share = 0.25;     ///< the rest go straight on
  double nearest_start = 20.0;   ///< m from the centre
  double farthest_start = 52.0;  ///< m from the centre
  double journey_length = 72.0;  ///< m from the start to the centre and on to the goal
  int seed = 1;
  std::map<std::string, double> mix;  ///< share by vehicle type; empty for cars alone
  bool operator==(const Batch&) const = default;
};

}  // namespace lanefree
