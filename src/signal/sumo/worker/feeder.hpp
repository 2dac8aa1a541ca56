#pragma once

#include <cstddef>
#include <deque>
#include <optional>
#include <vector>

#include "signal/sumo/worker/tracker.hpp"

namespace lanefree::sumo {

/// Brings a stream's arrivals into SUMO, on a stretch of road before the gates. Those that do not fit wait outside it,
/// and join the tail of their lane at its speed and a driver's own gap, as if the road went on upstream.
class Feeder {
 public:
  Feeder(const Job& job, Tracker& tracker);

  /// Before the step that ends at `time`.
  void feed(double time);

 private:
  struct Tail {
    std::size_t arrival = 0;
    double departure = 0.0;  ///< m along the edge
  };

  struct Lane {
    std::deque<std::size_t> outside;  ///< arrivals, first in first out
    std::optional<Tail> tail;         ///< the last to be put into SUMO
  };

  int lane_of(const LaneChoice& option) const { return links_[option.trip.link].from_lane; }
  void choose_lane(std::size_t arrival);
  void join_queue(std::size_t arrival);
  Driver driver_of(std::size_t arrival) const;
  double room_behind(const Tail& tail, std::size_t arrival) const;
  double room_to_stop(const LaneChoice& option) const;
  void insert_next(Lane& lane, double time);

  const Stream& stream_;
  const std::vector<signals::Link>& links_;
  const signals::JunctionGeometry& geometry_;
  double step_;
  Tracker& tracker_;
  double lead_ = 0.0;                      ///< s that the slowest takes from the feeder's start to its gate
  std::vector<const LaneChoice*> chosen_;  ///< by arrival, for those that have chosen
  std::size_t joined_ = 0;                 ///< arrivals that are or were in the queues
  std::vector<Lane> lanes_;
};

}  // namespace lanefree::sumo
