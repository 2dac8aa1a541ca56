#pragma once

#include <map>
#include <string>
#include <vector>

#include "lanefree/intersection.hpp"

namespace lanefree {

struct MovementVolume {
  Way way;
  double volume = 0.0;  ///< veh/h
  bool operator==(const MovementVolume&) const = default;
};

/// The traffic that arrives hour after hour.
struct Demand {
  /// Where it is empty, `volume` is shared evenly by the incoming lanes, and by the two shares within each leg.
  std::vector<MovementVolume> movements;
  double volume = 1600.0;  ///< veh/h in all
  double left_share = 0.25;
  double right_share = 0.25;  ///< the rest go straight on

  double peak_hour_factor = 1.0;      ///< volumes are divided by it, which gives the rate in the busiest 15 minutes
  bool random_arrivals = true;        ///< Poisson arrivals on each movement, not evenly spaced ones
  double speed = 13.9;                ///< m/s, the speed limit for every control, where a leg has no lower one
  std::map<std::string, double> mix;  ///< share by vehicle type; cars make up the rest

  /// By type, the movements that its share of `mix` makes, in proportion. Other types are spread over all movements.
  std::map<std::string, std::vector<MovementVolume>> movements_by_type;

  double pedestrians = 0.0;                          ///< people an hour on each leg's crossing
  std::map<std::string, double> pedestrians_by_leg;  ///< in place of `pedestrians`, for the legs that it names

  double automated_share = 0.0;  ///< of the vehicles, under the control `mixed`; the rest have human drivers
  bool operator==(const Demand&) const = default;
};

/// How people cross the legs that have pedestrians: a scenario's `[crossings]`.
struct CrossingSettings {
  double width = 3.0;           ///< m along the leg
  double walking_speed = 1.34;  ///< m/s, the mean of those who are not slow
  double slow_share = 0.05;     ///< of the people, who walk at 0.5 to 0.8 m/s

  double longest_wait = 60.0;  ///< s for a walk signal, under a control that plans
  double margin = 1.5;         ///< m that an automated vehicle keeps from anyone on a crossing

  double walk = 7.0;              ///< s of a signal's walk interval
  double clearance_speed = 1.07;  ///< m/s that a signal's clearance interval allows for
  bool operator==(const CrossingSettings&) const = default;
};

}  // namespace lanefree
