#pragma once

#include <string>
#include <vector>

#include "lanefree/geometry.hpp"
#include "lanefree/intersection.hpp"

namespace lanefree {

struct State {
  double yaw_rate = 0.0;  ///< rad/s
  double sideslip = 0.0;  ///< rad
  double speed = 0.0;     ///< m/s
  double x = 0.0;         ///< m
  double y = 0.0;         ///< m
  double heading = 0.0;   ///< rad
  bool operator==(const State&) const = default;
};

struct Control {
  double acceleration = 0.0;  ///< m/s²
  double steering = 0.0;      ///< rad, positive to the left
  bool operator==(const Control&) const = default;
};

/// One vehicle's part of a plan, on its own time grid.
struct Track {
  std::string id;
  std::vector<double> times;      ///< s, rising from 0 to the crossing time
  std::vector<Control> controls;  ///< `controls[k]` holds from `times[k]` to `times[k + 1]`
  std::vector<State> states;      ///< one per time, for readers; may be empty, or in a flow only the first

  /// Only in a flow, where `times` run from entry to exit and the verifier starts from `states[0]`.
  std::string type;
  Way way;  ///< of a flow's vehicle; may be left empty
  bool operator==(const Track&) const = default;
};

/// One person's way over a crossing, straight and at a steady speed.
struct Walk {
  std::string id;
  double start = 0.0;  ///< s
  double end = 0.0;    ///< s
  Point from;
  Point to;
  bool operator==(const Walk&) const = default;
};

struct Plan {
  double crossing_time = 0.0;  ///< s; in a flow, until the last exit
  std::vector<Track> vehicles;
  std::vector<Polygon> kerbs;  ///< that it was made for; may be empty
  std::vector<Walk> people;    ///< who cross during a flow
  bool operator==(const Plan&) const = default;
};

}  // namespace lanefree
