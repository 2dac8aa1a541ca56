#pragma once

#include <optional>
#include <vector>

#include "plan/lanes/route.hpp"

// Which lanes a batch's vehicles take, and in what order.
namespace lanefree::lanes {

struct Placed {
  Vehicle vehicle;
  RoadLink link;
  double start_out = 0.0;  ///< m from its stop line out to its start
  double goal_out = 0.0;   ///< m from the far stop line out to its goal
};

/// Each at its own poses, on the link nearest to them. Throws InputError for one that makes no movement of the road.
std::vector<Placed> as_they_stand(const Roadway& roadway, const std::vector<Vehicle>& vehicles);

/// In single file in the middle of lanes. Starts move back and goals move on, as little as will do, and neither is
/// within `clearance` metres of a bend or the junction.
std::vector<Placed> lined_up(const Roadway& roadway, std::vector<Placed> batch, double clearance);

/// Nearest the junction first, save that none comes before one that it must follow in or out. None if that is circular.
std::optional<std::vector<std::size_t>> order_of_coming(const Roadway& roadway, const std::vector<Placed>& batch);

}  // namespace lanefree::lanes
