#pragma once

#include <functional>
#include <map>
#include <memory>
#include <set>

#include "control/mixed/planned_tracks.hpp"
#include "sim/crossing_signals.hpp"
#include "sim/messages.hpp"

namespace lanefree::mixed {

/// The road as the lane-free coordinator sees it in mixed traffic. It is offered only automated vehicles with no human
/// driver ahead of them outside, and none of its tracks stands unless it is out of everyone's reach.
class LaneFreeZone final : public sim::Zone {
 public:
  struct Listener {
    std::function<void(std::size_t id, const Track& track)> planned;  ///< it has a place, and leaves its queue
    std::function<void(std::size_t id)> missed;                       ///< its grant was lost, and it queues again
  };

  /// The coordinator may be null if no vehicle is automated. All else must outlive it.
  LaneFreeZone(const Scenario& scenario, const FlowRequest& request, std::unique_ptr<sim::ZoneController> coordinator,
               PlannedTracks& planned, sim::CrossingSignals& crossings, Listener listener);

  /// An automated vehicle sends its request at its arrival. It can be offered, or cross on red, once that is heard.
  void ask(std::size_t id) { channel_.request(id, request_.arrivals[id].time); }
  bool has_heard(std::size_t id) const { return heard_.contains(id); }

  bool is_offered(std::size_t id) const { return offered_.contains(id); }
  void offer(const LaneVehicle& one);

  /// It enters in its lane, and needs no track.
  void withdraw(std::size_t id);

  /// Takes in the requests that are heard by then.
  void listen_until(double time);

  /// Runs the coordinator's rounds that are due before then.
  void plan_until(double time);

  /// The tracks that have been sent and end by then.
  std::vector<std::pair<std::size_t, Track>> take_finished(double time);

  /// s at which the first of those that are still going enters; infinity if there is none.
  double first_entry() const;

  const std::vector<float>& latencies() const { return latencies_; }

  double now() const override { return now_; }
  std::span<const sim::Request> new_requests() const override { return new_requests_; }
  std::span<const std::size_t> withdrawn() const override { return withdrawn_; }
  bool is_open() const override { return now_ <= request_.duration; }
  bool can_revise() const override { return !channel_.can_lose(); }
  bool may_plan(std::size_t id) const override;
  bool reserve(std::span<const sim::Proposal> tracks) override;
  std::vector<Polygon> occupied_areas() const override { return planned_.queueing_areas(); }
  std::optional<State> state_of(std::size_t id) override;
  void admit(std::size_t id, Track track) override;
  void revise(std::size_t id, const Track& rest) override;

 private:
  const VehicleType& type_of(std::size_t id) const { return type_at(scenario_, request_.arrivals[id].type); }

  const Scenario& scenario_;
  FlowRequest request_;
  std::unique_ptr<sim::ZoneController> coordinator_;
  PlannedTracks& planned_;
  sim::CrossingSignals& crossings_;
  Listener listener_;
  sim::MessageChannel channel_;
  double now_ = 0.0;
  double next_update_ = 0.0;
  std::map<std::size_t, double> heard_;  ///< s, by id
  std::map<std::size_t, const LaneRoute*> offered_;
  std::vector<sim::Request> new_requests_;
  std::vector<std::size_t> withdrawn_;
  std::map<std::size_t, Track> sent_;
  std::vector<float> latencies_;
};

}  // namespace lanefree::mixed
