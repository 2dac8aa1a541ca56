#pragma once

#include <vector>

#include "plan/lanes/route_library.hpp"

namespace lanefree::scheduled {

/// A route, with what the search needs of it. In an array over all runs, its own have the places from `first`.
struct TabledRoute {
  lanes::Route route;
  TrafficClass traffic;
  int entry_gate = 0;
  int exit_gate = 0;
  int first = 0;
  int places = 0;       ///< its runs, and then copies of the last up to a whole number of SIMD vectors
  double memory = 0.0;  ///< s after its start, beyond which it keeps no other from starting

  const lanes::LaneRun& run_at(int place) const {
    return place < std::ssize(route.runs) ? route.runs[place] : route.runs.back();
  }
};

/// For two routes: how long after the other's start ours may not start, without the two ends, in seconds.
struct BlockedOffsets {
  std::vector<float> from;   ///< by the other's place, and within that by ours; empty if the two never meet
  std::vector<float> to;     ///< likewise
  std::vector<float> reach;  ///< by the other's place, the greatest of `to`
};

/// The blocked offsets of every pair of runs, for bodies, time gaps and both gates. One interval covers all places
/// where two routes meet, so the same vehicle goes first at all of them. In a shared entry lane, ours is the follower.
/// It is made once, and then read by all of a control's runs.
class OffsetTable {
 public:
  /// Throws InputError if a vehicle cannot keep to its lanes even alone on the road.
  OffsetTable(const Scenario& scenario, const std::vector<TrafficClass>& classes);

  const std::vector<TabledRoute>& routes() const { return routes_; }
  const BlockedOffsets& blocked(int ours, int other) const { return blocked_[ours * routes_.size() + other]; }

  /// By place: s that a run is behind the quickest of its class, if both start together.
  const std::vector<float>& time_lost() const { return time_lost_; }

 private:
  void add_routes(const Scenario& scenario, const std::vector<TrafficClass>& classes);
  void place_runs();
  void fill_pair(const Scenario& scenario, std::size_t one, std::size_t other);

  std::vector<TabledRoute> routes_;
  std::vector<BlockedOffsets> blocked_;
  std::vector<float> time_lost_;
};

}  // namespace lanefree::scheduled
