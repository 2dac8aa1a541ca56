#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "lanefree/verify.hpp"
#include "plan/lanes/reservation_table.hpp"

namespace lanefree::lanes {

struct ReservedBatch {
  std::optional<Plan> plan;  ///< only ever one that the verifier passed, for `planned`
  Score score;
  Scenario planned;      ///< the batch, with any start that had to be moved or slowed and any goal that had to be moved
  int moved_starts = 0;  ///< moved or slowed
  std::string note;      ///< what was moved, or why there is no plan; may be empty
};

/// Takes batches across in lanes. It remembers their paths, so all must differ from `scenario` only in their vehicles.
class BatchReserver {
 public:
  BatchReserver(const Scenario& scenario, Policy policy);
  ~BatchReserver();

  ReservedBatch cross(const Scenario& batch);

 private:
  class Planner;
  std::unique_ptr<Planner> planner_;
};

}  // namespace lanefree::lanes
