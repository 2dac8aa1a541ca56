#pragma once

#include <deque>
#include <map>

#include "control/scheduled/beam_search.hpp"
#include "sim/zone_controller.hpp"

namespace lanefree::scheduled {

/// The vehicles outside. Each joins a lane, and so becomes known, when one that serves it has room among its first
/// few. They do so in order of arrival, and then keep their order.
class EntryLanes {
 public:
  /// The table must outlive it.
  EntryLanes(const OffsetTable& table, int queue_depth);

  void add(const sim::Request& request);

  /// Fills the room that the lanes have. Returns whether anyone joined.
  bool move_up(double now, const std::vector<Slot>& granted);

  /// Leaves out each lane's vehicles from the first that waits for people to cross. Returns whether that has changed.
  bool note_crossings(const sim::Zone& zone);

  /// One for each lane. They hold until the next change.
  std::vector<LaneQueue> queues(double now);

  std::size_t first(int lane) const { return lanes_[lane].known.front().id; }

  /// Takes out a lane's first vehicle, and returns its id.
  std::size_t pop(int lane, double now);

 private:
  struct Lane {
    std::map<TrafficClass, LaneClass> classes;
    std::map<TrafficClass, int> seen;  ///< vehicles so far
    std::deque<sim::Request> known;
    double first_since = 0.0;         ///< s, when the first of them came to the front
    std::optional<std::size_t> held;  ///< the id of the first of them that waits for people
  };
  using Waiting = std::map<std::size_t, sim::Request>;  ///< by id

  bool has_room(const Lane& lane, TrafficClass traffic) const;
  Waiting* next_to_join();
  Lane& lane_for(TrafficClass traffic, const std::vector<Slot>& granted);
  static std::vector<const LaneClass*> usual_classes(Lane& lane);

  const OffsetTable& table_;
  std::size_t queue_depth_;
  std::vector<Lane> lanes_;
  std::map<TrafficClass, Waiting> waiting_;  ///< in no lane yet
};

}  // namespace lanefree::scheduled
