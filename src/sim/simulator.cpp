#include "sim/simulator.hpp"

#include <algorithm>

#include "base/interrupt.hpp"
#include "base/invariant.hpp"
#include "base/stopwatch.hpp"

namespace lanefree::sim {
namespace {

constexpr double same_instant = 1e-9;  // s

}  // namespace

Simulator::Simulator(const Scenario& scenario, const FlowRequest& request, TrackSink sink)
    : scenario_(scenario),
      road_(scenario.intersection),
      request_(request),
      sink_(std::move(sink)),
      is_waiting_(request.arrivals.size()) {
  deliver_requests();
}

void Simulator::deliver_requests() {
  const std::span<const Arrival> arrivals = request_.arrivals;
  new_requests_.clear();
  for (; next_arrival_ < arrivals.size() && arrivals[next_arrival_].time <= now_; ++next_arrival_) {
    new_requests_.push_back({next_arrival_, arrivals[next_arrival_]});
    is_waiting_[next_arrival_] = true;
  }
}

bool Simulator::step(ZoneController& controller) {
  throw_if_interrupted();
  const std::span<const Arrival> arrivals = request_.arrivals;
  const Stopwatch clock;
  const Update update = controller.update(*this);
  if (update.planned) planned_.latencies.push_back(static_cast<float>(clock.seconds()));
  hand_over(now_);

  double next = update.next;
  if (update.on_request && next_arrival_ < arrivals.size()) next = std::min(next, arrivals[next_arrival_].time);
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
  is_waiting_[id] = false;
  const double entry = track.times.front();
  if (entry > request_.duration) return;
  const Arrival& arrival = request_.arrivals[id];
  track.id = arrival_id(road_, arrival, id);
  track.type = type_name(scenario_, arrival.type);
  track.way = road_.way_of(arrival.movement);
  const State start = track.states.front();
  by_id_[id] = &(vehicles_[{entry, id}] = {std::move(track), 0, start});
}

void Simulator::revise(std::size_t id, const Track& rest) {
  Track& track = by_id_.at(id)->track;
  const double from = rest.times.front();
  const auto knot = std::ranges::lower_bound(track.times, from - same_instant) - track.times.begin();
  LANEFREE_INVARIANT(from >= now_ - same_instant && track.times.at(knot) <= from + same_instant);
  const auto splice = [](auto& kept, std::size_t count, const auto& added, int skipped) {
    kept.resize(count);
    kept.insert(kept.end(), added.begin() + skipped, added.end());
  };
  splice(track.times, knot + 1, rest.times, 1);
  splice(track.states, knot + 1, rest.states, 1);
  splice(track.controls, knot, rest.controls, 0);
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
