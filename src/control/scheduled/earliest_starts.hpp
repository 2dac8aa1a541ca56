#pragma once

#include <span>
#include <vector>

#include "control/scheduled/offset_table.hpp"

namespace lanefree::scheduled {

/// A route, one of its runs, and when it starts.
struct Slot {
  int route = 0;
  int run = 0;
  float start = 0.0F;  ///< s from now
};

/// For each run of some routes, the earliest start from now on that a set of slots leaves free. Booking another slot
/// only ever puts a start off, so each is found from the one before.
class EarliestStarts {
 public:
  EarliestStarts() = default;

  /// The table must outlive it and its copies. It knows only `routes`.
  EarliestStarts(const OffsetTable& table, std::span<const int> routes, std::vector<Slot> booked);

  /// From here on it knows only `routes`, which must be among those that it knew.
  void book(const Slot& slot, std::span<const int> routes);

  /// s: the least, over a route's runs, of the start plus the time that the run loses.
  float lateness(int route) const { return lateness_[route]; }

  /// The slot that is that late.
  Slot best_slot(int route) const;

 private:
  void settle(int route);

  const OffsetTable* table_ = nullptr;
  std::vector<Slot> booked_;
  std::vector<float> starts_;    ///< by place
  std::vector<float> lateness_;  ///< by route
  std::vector<float> soonest_;   ///< by route, the least of its starts
};

}  // namespace lanefree::scheduled
