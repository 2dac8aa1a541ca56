#pragma once

#include <vector>

#include "model/cross.hpp"

namespace lanefree::sumo {

struct LeftTurnPath {
  std::vector<Point> points;   ///< from the stop line to the exit lane
  double waiting_point = 0.0;  ///< m along the path at which a driver gives way
  bool clear_of_opposing = false;
};

/// netconvert's own left turns cross the opposing ones in a small junction, and deadlock there. Real drivers cut the
/// corner and pass in front of each other, so this path is flattened until two of the widest vehicles can.
LeftTurnPath left_turn_path(const Intersection& intersection, Arm arm, double widest);

}  // namespace lanefree::sumo
