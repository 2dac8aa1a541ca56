#pragma once

#include <map>
#include <utility>

#include "model/dynamics.hpp"
#include "sim/messages.hpp"
#include "sim/zone_controller.hpp"

namespace lanefree::sim {

/// One run of a planning control. The scenario and the request's arrivals must outlive it.
class Simulator final : public Zone {
 public:
  Simulator(const Scenario& scenario, const FlowRequest& request, TrackSink sink);
  Simulator(const Scenario& scenario, const FlowRequest& request, TrackSink sink, MessageChannel channel);

  /// Observe, command, step. Returns false once the run has ended and the sink has every track.
  bool step(ZoneController& controller);

  const PlannedFlow& planned() const { return planned_; }

  double now() const override { return now_; }
  std::span<const Request> new_requests() const override { return new_requests_; }
  bool is_open() const override { return now_ <= request_.duration; }
  std::optional<State> state_of(std::size_t id) override;
  void admit(std::size_t id, Track track) override;
  bool can_revise() const override { return !channel_.can_lose(); }
  void revise(std::size_t id, const Track& rest) override;

 private:
  struct Vehicle {
    Track track;
    std::size_t knot = 0;  ///< the last one that it has been driven to
    State at_knot;
  };
  using Entry = std::pair<double, std::size_t>;  ///< its time, and the vehicle's id

  void deliver_requests();
  double next_update(const Update& update) const;
  void hand_over(double time);

  const Scenario& scenario_;
  Road road_;
  FlowRequest request_;
  TrackSink sink_;
  double now_ = 0.0;
  MessageChannel channel_;
  std::vector<Request> new_requests_;
  std::vector<bool> is_waiting_;  ///< by id
  std::map<Entry, Vehicle> vehicles_;
  std::map<std::size_t, Vehicle*> by_id_;
  PlannedFlow planned_;
};

/// Steps to the run's end.
PlannedFlow simulate(const Scenario& scenario, const FlowRequest& request, ZoneController& controller,
                     const TrackSink& sink);

}  // namespace lanefree::sim
