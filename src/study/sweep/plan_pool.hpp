#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "sim/batch_control.hpp"

namespace lanefree {

/// A stored plan, with enough about it to rule out most points of a sweep without reading it.
struct Offer {
  std::filesystem::path file;
  Score score;
  std::string motion;                        ///< equal for batches that the same controls move in the same way
  Scenario source;                           ///< what it was planned for, less the vehicles
  std::map<std::string, VehicleType> needs;  ///< by type, the tightest limits that the plan keeps to
};

/// Throws InputError unless the plan in the file holds for the batch.
Offer make_offer(const Scenario& batch, std::filesystem::path file);

/// The plans of all of a sweep's points, for each point to take the best that holds there.
///
/// A plan is taken if the verifier passes it, and it leans on the verifier's tolerances no more than it did where it
/// was found. So it holds wherever the limits are looser, and where they are tighter only if it really keeps to them.
class PlanPool {
 public:
  /// Of equally fast plans, the earlier offer wins.
  explicit PlanPool(std::vector<Offer> offers);

  /// Gives the crossing the fastest plan that beats its own and holds for `batch`. Returns whether there was one.
  bool improve(const Scenario& batch, Crossing& crossing) const;

 private:
  std::vector<Offer> offers_;  ///< by motion, then fastest first
};

}  // namespace lanefree
