#pragma once

#include <optional>
#include <vector>

#include "signal/logic/layout.hpp"
#include "signal/logic/road_user.hpp"

namespace lanefree::signals {

/// The drivers at a two-way stop's signs. Each is ready once it has stopped, and one follow-up headway after the one
/// ahead set off. It then wants its critical headway before the next vehicle that has priority.
class MinorRoad {
 public:
  /// Both must outlive it.
  MinorRoad(const JunctionGeometry& geometry, const std::vector<Link>& links);

  bool stops(int link) const { return geometry_.links[link].headways.follow_up > 0; }

  /// `firsts` is by lane: its first vehicle that can still stop, or null.
  void update(double time, const std::vector<const RoadUser*>& firsts);

  /// The first of its lane has just been let go.
  void set_off(double time, const RoadUser& user) { lanes_[links_[user.link].from_lane].set_off = time; }

  /// For the first of its lane; infinite until it has stopped.
  double ready_time(const RoadUser& user) const;

  /// Of two at stop signs, each the first of its lane: by the manual's ranks, once the foe is moving up to its
  /// line and until the user's patience runs out, and of equals the first to be ready.
  bool goes_before(const RoadUser& foe, const RoadUser& user) const;

  /// Whether a foe on the major road is within the critical headway, and has yet to pass.
  bool is_too_near(const RoadUser& foe, const RoadUser& user) const;

  /// Their bodies could touch. Or the foe turns off the major road from a through lane, which a driver cannot count on:
  /// as in the manual, half of those are taken to be going straight on.
  bool seems_in_conflict(const RoadUser& foe, const RoadUser& user, ConflictAreas& areas) const;

 private:
  struct Lane {
    std::optional<std::size_t> first;
    std::optional<double> ready;  ///< s
    double set_off = -1e9;        ///< s
  };

  const JunctionGeometry& geometry_;
  const std::vector<Link>& links_;
  std::vector<Lane> lanes_;
  double time_ = 0.0;  ///< s, at the latest update
};

}  // namespace lanefree::signals
