#pragma once

#include <vector>

#include "base/random.hpp"
#include "lanefree/scenario.hpp"
#include "signal/logic/lanes.hpp"

namespace lanefree::signals {

/// A vehicle in a lane at time 0. Distances are to its front bumper, as in SUMO.
struct Entrant {
  std::string id;
  std::string type_name;
  VehicleType type;
  Driver driver;
  Movement movement;
  int link = 0;          ///< the movement's place in `movements`
  double to_line = 0.0;  ///< m before the stop line
  double speed = 0.0;    ///< m/s
  double finish = 0.0;   ///< m along the exit arm, when its centre draws level with its goal
  bool moved = false;    ///< from its lane-free pose or speed
};

/// Puts `scenario.vehicles`, in their order, each in a lane that serves its turn: where it starts if there is room,
/// else as little farther back as will do. Throws InputError for one that does not go from one arm to another.
std::vector<Entrant> line_up(const Scenario& scenario, const Driver& driver);

/// Gives each driver times of their own. A driver's draw does not depend on how many come after.
void vary_drivers(std::vector<Entrant>& entrants, Random random);

/// Lowers each speed to one that is safe for the vehicle ahead, the turn, and the signal as it shows at time 0.
void slow_to_safe_speeds(std::vector<Entrant>& entrants, const Scenario& scenario, const Aspects& aspects);

}  // namespace lanefree::signals
