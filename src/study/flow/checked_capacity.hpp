#pragma once

#include <string>
#include <vector>

#include "study/flow/capacity_search.hpp"

namespace lanefree::flow {

struct CheckedCapacity {
  CapacityFinding finding;  ///< of the last search; it has no scale if the capacity is withheld
  std::vector<CapacityCheck> checks;
  std::string withheld;  ///< why there is no capacity
  std::vector<std::string> notes;
};

/// Searches for the capacity and checks it, and searches again with longer runs while the two disagree. A quick
/// study has only a rough one, and no check.
CheckedCapacity find_capacity(Runner& runner, const StepListener& on_step);

}  // namespace lanefree::flow
