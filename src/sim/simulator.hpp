#pragma once

#include <map>
#include <set>
#include <utility>

#include "model/dynamics.hpp"
#include "sim/crossing_signals.hpp"
#include "sim/messages.hpp"
#include "sim/zone_controller.hpp"

namespace lanefree::sim {

/// One run of a planning control. The scenario and the request's arrivals must outlive it.
class Simulator final : public Zone {
 public:
  Simulator(const Scenario& scenario, const FlowRequest& request, TrackSink sink, PeopleSink people = {});
  Simulator(const Scenario& scenario, const FlowRequest& request, TrackSink sink, MessageChannel channel,
            PeopleSink people = {});

  /// Observe, command, step. Returns false once the run has ended and the sink has every track.
  bool step(ZoneController& controller);

  PlannedFlow planned() const;

  double now() const override { return now_; }
  std::span<const Request> new_requests() const override { return new_requests_; }
  bool is_open() const override { return now_ <= request_.duration; }
  std::optional<State> state_of(std::size_t id) override;
  bool may_plan(std::size_t id) const override { return !crossings_.bars(request_.arrivals[id].movement); }
  bool reserve(std::span<const Proposal> tracks) override { return crossings_.reserve(tracks); }
  std::vector<Point> pedestrians() const override { return crossings_.positions(); }
  void admit(std::size_t id, Track track) override;
  bool can_revise() const override { return !channel_.can_lose(); }
  void revise(std::size_t id, const Track& rest) override;

 private:
  struct Vehicle {
    Track track;
    std::size_t knot = 0;  ///< the last one that it has been driven to
    State at_knot;
    bool is_stepwise = false;  ///< its track grows step by step
  };
  using Entry = std::pair<double, std::size_t>;  ///< its time, and the vehicle's id

  void deliver_requests();
  void serve_pedestrians();
  double next_update(const Update& update) const;
  void hand_over(double time);

  const Scenario& scenario_;
  Road road_;
  FlowRequest request_;
  TrackSink sink_;
  double now_ = 0.0;
  MessageChannel channel_;
  std::vector<Request> new_requests_;
  std::set<std::size_t> waiting_;
  PeopleSink people_;
  CrossingSignals crossings_;
  std::map<Entry, Vehicle> vehicles_;
  std::map<std::size_t, Vehicle*> by_id_;
  PlannedFlow planned_;
};

/// A round of planning keeps the coordinator busy, so a controller may be called later than it is `wanted`.
double time_of_next_update(const Update& update, double now, double wanted, double planning_time);

/// With the id, type and way of its arrival.
Track named_track(const Scenario& scenario, const Road& road, const Arrival& arrival, std::size_t id, Track track);

/// Steps to the run's end.
PlannedFlow simulate(const Scenario& scenario, const FlowRequest& request, ZoneController& controller,
                     const TrackSink& sink, const PeopleSink& people = {});

}  // namespace lanefree::sim
