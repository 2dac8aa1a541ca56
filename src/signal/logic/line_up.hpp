#pragma once

#include <optional>
#include <vector>

#include "base/random.hpp"
#include "lanefree/scenario.hpp"
#include "signal/logic/junction.hpp"

namespace lanefree::signals {

/// A vehicle in a lane at time 0. Distances are to its front bumper, as in SUMO.
struct Entrant {
  std::string id;
  std::string type_name;
  VehicleType type;
  Driver driver;
  int link = 0;                      ///< in Junction::links
  double to_line = 0.0;              ///< m before the stop line
  double speed = 0.0;                ///< m/s
  double finish = 0.0;               ///< m along the exit arm, when its centre draws level with its goal
  bool moved = false;                ///< from its lane-free pose or speed
  std::optional<double> exit_speed;  ///< m/s, its top speed past the stop line, if not its type's
};

/// The driver, with a standstill gap of at least the scenario's margin.
Driver within_margin(const Scenario& scenario, Driver driver);

/// The driver, with all three times multiplied by `scale`.
Driver scaled(Driver driver, double scale);

/// Puts `scenario.vehicles`, in their order, each in a lane that serves its turn: where it starts if there is room,
/// else as little farther back as will do. Throws InputError for one that does not go from one arm to another.
std::vector<Entrant> line_up(const Scenario& scenario, const Junction& junction, const Driver& driver);

/// Gives each driver times of their own. A driver's draw does not depend on how many come after.
void vary_drivers(std::vector<Entrant>& entrants, Random random);

/// Lowers each speed to one that is safe for the vehicle ahead, the turn, and the signal as it shows at time 0.
void slow_to_safe_speeds(std::vector<Entrant>& entrants, const Junction& junction, const Aspects& aspects, double step);

}  // namespace lanefree::signals
