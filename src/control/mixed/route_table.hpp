#pragma once

#include <optional>
#include <vector>

#include "model/crossings.hpp"
#include "plan/lanes/route.hpp"
#include "signal/logic/junction.hpp"

// The lane paths of mixed traffic, and where bodies on them meet. A distance is a body's centre's, from its gate.
namespace lanefree::mixed {

using lanes::never;

/// Where a route passes a pedestrian crossing.
struct CrossingPassage {
  std::size_t crossing = 0;
  double from = 0.0;   ///< m at which the body comes within its clearance of it
  double to = 0.0;     ///< m at which it is clear again
  double low = never;  ///< m along the crossing between which people are too near the body
  double high = -never;
  bool is_exit = false;  ///< it is over the leg that the route leaves by
};

/// One type of vehicle on one of the signal's links.
struct LaneRoute {
  lanes::Route route;  ///< with an automated vehicle's limits
  int index = 0;       ///< in the table
  int link = 0;        ///< in the junction's
  int type = 0;
  int lane = 0;  ///< that it enters by, as the signal's layout numbers them
  int exit_lane = 0;
  lanes::CellPoses poses;
  lanes::SpeedLimits human_limits;
  double crossing_speed = 0.0;                   ///< m/s, a human driver's
  double stopping_place = 0.0;                   ///< m: behind the stop line, and clear of every path from another lane
  std::vector<CrossingPassage> crossings;        ///< for an automated vehicle
  std::vector<CrossingPassage> human_crossings;  ///< for a human driver, who passes people more closely

  /// Others of its type from its lane, with the distance up to which an onlooker cannot tell them from it. It is first.
  std::vector<std::pair<int, double>> look_alikes;

  double length() const { return route.limits.length; }
  double cell_length() const { return length() / static_cast<double>(route.swept.boxes.size()); }
  double junction_end() const { return (route.last_inside + 1) * cell_length(); }
  const VehicleType& vehicle() const { return route.dynamics.type; }
};

/// Made once, and then read by all of a control's runs.
class RouteTable {
 public:
  /// `planned` has automated vehicles' limits and margins, and `actual` the vehicles' own. Throws InputError if a
  /// vehicle cannot make its movement even alone on the road.
  RouteTable(const Scenario& planned, const Scenario& actual, const signals::Junction& junction);

  const std::vector<LaneRoute>& routes() const { return routes_; }
  int lanes() const { return lanes_; }

  /// m between two bodies that counts as meeting.
  double margin() const { return margin_; }

  /// How far a vehicle on `ours` can go without meeting one on `other` that is at `distance` or anywhere beyond, even
  /// past its gate. Infinity if it is free to go all the way.
  double limit(const LaneRoute& ours, const LaneRoute& other, double distance) const;

  /// The cells of `ours` that meet those of `other`.
  const std::vector<lanes::CellConflict>& conflicts(const LaneRoute& ours, const LaneRoute& other) const {
    return pair_of(ours, other).conflicts;
  }

 private:
  struct Pair {
    std::vector<lanes::CellConflict> conflicts;
    std::vector<float> limits;  ///< by the other's cell, up to the last that meets any
  };

  const Pair& pair_of(const LaneRoute& ours, const LaneRoute& other) const {
    return pairs_[ours.index * routes_.size() + other.index];
  }
  void fill_pair(const LaneRoute& ours, const LaneRoute& other);
  void place_stop(LaneRoute& ours, const std::vector<Crosswalk>& crossings) const;

  std::vector<LaneRoute> routes_;
  std::vector<Pair> pairs_;
  int lanes_ = 0;
  double margin_;
};

}  // namespace lanefree::mixed
