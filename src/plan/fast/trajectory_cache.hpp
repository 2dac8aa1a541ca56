#pragma once

#include <vector>

#include "plan/fast/trajectory.hpp"

namespace lanefree::fast {

/// Recent ways for one vehicle to reach its goal. Checking one against the traffic costs a tenth of making it.
class TrajectoryCache {
 public:
  struct Entry {
    Trajectory path;
    float own_cost = 0.0F;
  };

  const std::vector<Entry>& entries() const { return entries_; }

  /// Takes the place of the oldest entry once there are enough.
  void add(const Entry& entry);

  /// Forgets entries made on another grid, or for a crossing time so different that they would mislead.
  void keep_suited(const Agent& agent);

 private:
  std::vector<Entry> entries_;
  std::size_t oldest_ = 0;
};

}  // namespace lanefree::fast
