#pragma once

#include <vector>

#include "lanefree/scenario.hpp"
#include "model/road.hpp"

// Both layouts take a recipe that has been checked. `batch.vehicles` plays no part.
namespace lanefree {

/// Every vehicle that a start zone holds, in the order they join. A batch is the first so many of one list.
struct BatchLayout {
  std::vector<Vehicle> single_file;

  /// The same vehicles on the same routes, moved towards the centre line, and then those beside them.
  std::vector<Vehicle> two_abreast;

  bool has_first_journey = false;
};

/// True for four legs alike, each with every turn, and no volumes by movement.
bool suits_rings(const Scenario& scenario, const Road& road);

/// Fills every lane of every leg, row by row.
BatchLayout lay_out_rings(const Scenario& scenario, const Batch& batch);

/// For any road: adds one vehicle at a time to the movement that lags its share most, until that one has no room.
BatchLayout lay_out_queues(const Scenario& scenario, const Batch& batch);

}  // namespace lanefree
