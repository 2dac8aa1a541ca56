#include "sim/simulator.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/interrupt.hpp"
#include "base/invariant.hpp"
#include "base/stopwatch.hpp"
#include "lanefree/error.hpp"
#include "sim/splice.hpp"

namespace lanefree::sim {

Simulator::Simulator(const Scenario& scenario, const FlowRequest& request, TrackSink sink)
    : Simulator(scenario, request, std::move(sink), MessageChannel(scenario.errors, request.seed)) {}

Simulator::Simulator(const Scenario& scenario, const FlowRequest& request, TrackSink sink, MessageChannel channel)
    : scenario_(scenario),
      road_(scenario.intersection),
      request_(request),
      sink_(std::move(sink)),
      channel_(std::move(channel)),
      is_waiting_(request.arrivals.size()) {
  for (std::size_t id = 0; id < request.arrivals.size(); ++id) channel_.request(id, request.arrivals[id].time);
  deliver_requests();
}

void Simulator::deliver_requests() {
  new_requests_.clear();
  while (std::isfinite(channel_.next_time()) && channel_.next_time() <= now_) {
    const auto [time, id] = channel_.take();
    new_requests_.push_back({id, request_.arrivals[id]});
    new_requests_.back().arrival.time = time;
    is_waiting_[id] = true;
  }
}

/// A round of planning keeps the coordinator busy, so a controller may be called later than it wants.
double Simulator::next_update(const Update& update) const {
  const double wanted = update.on_request ? std::min(update.next, channel_.next_time()) : update.next;
  const double free = now_ + channel_.planning_time();
  const bool is_behind = update.planned || wanted <= now_;
  return is_behind && wanted < free - same_instant ? free : wanted;
}

bool Simulator::step(ZoneController& controller) {
  throw_if_interrupted();
  const Stopwatch clock;
  const Update update = controller.update(*this);
  if (update.planned) planned_.latencies.push_back(static_cast<float>(clock.seconds()));
  hand_over(now_);

  const double next = next_update(update);
  LANEFREE_INVARIANT(next > now_);
  now_ = next;
  deliver_requests();
  if (is_open() || update.driving) return true;
  hand_over(std::numeric_limits<double>::infinity());
  return false;
}

std::optional<State> Simulator::state_of(std::size_t id) {
  const auto found = by_id_.find(id);
  if (found == by_id_.end()) return std::nullopt;
  auto& [track, knot, state] = *found->second;
  if (now_ < track.times.front() || now_ > track.times.back() + same_instant) return std::nullopt;
  const Dynamics dynamics{scenario_.types.at(track.type), scenario_.sideslip_in_course};
  for (; knot < track.controls.size() && track.times[knot + 1] <= now_ + same_instant; ++knot) {
    state = dynamics.advance(state, track.controls[knot], track.times[knot + 1] - track.times[knot]);
  }
  const double since = now_ - track.times[knot];
  return since > same_instant ? dynamics.advance(state, track.controls.at(knot), since) : state;
}

void Simulator::admit(std::size_t id, Track track) {
  LANEFREE_INVARIANT(is_waiting_.at(id) && track.times.front() >= now_ - same_instant);
  if (track.controls.empty() && (!can_revise() || channel_.planning_time() > controller_step)) {
    throw InputError(
        fmt::format("it commands each vehicle step by step, so one that missed a command would have no plan; set "
                    "errors.message_loss to 0 and errors.planning_time to at most {} s",
                    controller_step));
  }
  is_waiting_[id] = false;
  const double entry = track.times.front();
  if (entry > request_.duration || !channel_.grant(id, now_)) return;
  const Arrival& arrival = request_.arrivals[id];
  track.id = arrival_id(road_, arrival, id);
  track.type = type_name(scenario_, arrival.type);
  track.way = road_.way_of(arrival.movement);
  const State start = track.states.front();
  by_id_[id] = &(vehicles_[{entry, id}] = {std::move(track), 0, start});
}

void Simulator::revise(std::size_t id, const Track& rest) {
  if (!can_revise()) {
    throw InputError("it changes plans that it has granted, which is unsafe unless errors.message_loss is 0");
  }
  LANEFREE_INVARIANT(rest.times.front() >= now_ - same_instant);
  splice(by_id_.at(id)->track, rest);
}

/// In order of entry, the tracks that have been driven to their ends.
void Simulator::hand_over(double time) {
  while (!vehicles_.empty() && vehicles_.begin()->second.track.times.back() <= time) {
    const std::size_t id = vehicles_.begin()->first.second;
    sink_(id, std::move(vehicles_.begin()->second.track));
    by_id_.erase(id);
    vehicles_.erase(vehicles_.begin());
  }
}

PlannedFlow simulate(const Scenario& scenario, const FlowRequest& request, ZoneController& controller,
                     const TrackSink& sink) {
  Simulator simulator(scenario, request, sink);
  while (simulator.step(controller)) continue;
  return simulator.planned();
}

}  // namespace lanefree::sim
