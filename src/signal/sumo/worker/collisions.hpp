#pragma once

#include <set>
#include <string>
#include <utility>
#include <vector>

#include "signal/sumo/job.hpp"

namespace lanefree::sumo {

/// Counts the pairs of vehicles that have touched, by SUMO's test or by our own of their rectangles. SUMO tests only
/// those in one lane, and those on paths that its net lists as foes.
class Collisions {
 public:
  /// After each step. Our test tries every pair of `trips`, which are on the road.
  void look(const std::vector<const Trip*>& trips, const std::vector<signals::Body>& shapes);

  int count() const { return static_cast<int>(collided_.size()); }

 private:
  std::set<std::pair<std::string, std::string>> collided_;
};

}  // namespace lanefree::sumo
