#pragma once

#include <optional>
#include <vector>

#include "study/flow/capacity_search.hpp"

namespace lanefree::flow {

struct GroupCapacity {
  std::optional<double> scale;                         ///< of its demand; none if its queue never grew
  std::vector<std::optional<MovementTiming>> timings;  ///< by movement, in the runs where it did
};

/// For each lane group, the most that it is served as all demand is raised together until its own queue grows. For the
/// critical groups that is the junction's capacity; the others may take runs in deeper overload, and have
/// none in a quick study.
std::vector<GroupCapacity> group_capacities(Runner& runner, const CapacityFinding& finding);

}  // namespace lanefree::flow
