#pragma once

#include "control/mixed/lane_free_zone.hpp"
#include "control/mixed/mixed_run.hpp"
#include "control/mixed/right_of_way.hpp"

namespace lanefree::mixed {

/// The queues outside the gates: which lane each vehicle takes, and whether and when it enters in that lane. Nobody
/// passes anyone in a queue.
class Entrances {
 public:
  /// All must outlive it.
  Entrances(const RunSetup& setup, const FlowRequest& request, LaneTraffic& traffic, const PlannedTracks& planned,
            RightOfWay& right_of_way, LaneFreeZone& zone);

  /// Brings arrivals into sight, and offers the coordinator those that it could plan.
  void queue_up();

  /// Each lane's first vehicle, if it is to keep to that lane and has room.
  void let_in();

  /// Whether a lane's first vehicle outside is one that the signal has to serve.
  bool needs_signal(const Approach& approach) const;

  /// Whether it is one that the coordinator could plan now, and that has had to queue.
  bool awaits_track(const Approach& approach) const;

  /// s, of any vehicle outside.
  double longest_wait() const;

  void leave_for_track(std::size_t id, const Track& track);
  void queue_again(std::size_t id);

 private:
  double weight_of(const LaneRoute& route) const;
  const LaneRoute& choose_route(std::size_t id) const;
  LaneVehicle vehicle_for(std::size_t id) const;
  void remove(Approach& approach, std::size_t id);
  bool find_entry_speed(const Approach& approach, LaneVehicle& one) const;

  const RunSetup& setup_;
  const FlowRequest& request_;
  LaneTraffic& traffic_;
  const PlannedTracks& planned_;
  RightOfWay& right_of_way_;
  LaneFreeZone& zone_;
  std::vector<const LaneRoute*> routes_;  ///< by arrival, of those that have come into sight
};

/// s that a vehicle in a lane stays behind another wherever their paths meet.
double encroachment_lag(const Scenario& scenario);

}  // namespace lanefree::mixed
