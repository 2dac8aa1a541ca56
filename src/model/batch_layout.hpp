#pragma once

#include <cstddef>
#include <vector>

#include "lanefree/scenario.hpp"

namespace lanefree {

/// Every vehicle that a start zone holds, in the order they join. A batch is the first so many of one list.
struct BatchLayout {
  std::vector<Vehicle> single_file;

  /// The same vehicles on the same routes, moved towards the centre line, and then those beside them.
  std::vector<Vehicle> two_abreast;
};

/// For a recipe that has been checked. `batch.vehicles` plays no part.
BatchLayout lay_out(const Scenario& scenario, const Batch& batch);

}  // namespace lanefree
