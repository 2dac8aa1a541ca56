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

Simulator::Simulator(const Scenario& scenario, const FlowRequest& request, TrackSink sink, PeopleSink people)
    : Simulator(scenario, request, std::move(sink), MessageChannel(scenario.errors, request.seed), std::move(people)) {}

Simulator::Simulator(const Scenario& scenario, const FlowRequest& request, TrackSink sink, MessageChannel channel,
                     PeopleSink people)
    : scenario_(scenario),
      road_(scenario.intersection),
      request_(request),
      sink_(std::move(sink)),
      channel_(std::move(channel)),
      people_(std::move(people)),
      crossings_(scenario, request) {
  for (std::size_t id = 0; id < request.arrivals.size(); ++id) channel_.request(id, request.arrivals[id].time);
  deliver_requests();
}

void Simulator::deliver_requests() {
  new_requests_.clear();
  while (std::isfinite(channel_.next_time()) && channel_.next_time() <= now_) {
    const auto [time, id] = channel_.take();
    new_requests_.push_back({id, request_.arrivals[id]});
    new_requests_.back().arrival.time = time;
    waiting_.insert(id);
  }
}

void Simulator::serve_pedestrians() {
  if (request_.people.empty()) return;
  for (const auto& [id, vehicle] : by_id_) {
    if (!vehicle->is_stepwise) continue;
    if (const std::optional<State> state = state_of(id)) crossings_.expect(id, *state, now_ + 2 * controller_step);
  }
  const double longest_wait = waiting_.empty() ? 0.0 : now_ - request_.arrivals[*waiting_.begin()].time;
  crossings_.advance(now_);
  crossings_.reserve_for_those_waiting(longest_wait);
}

PlannedFlow Simulator::planned() const {
  PlannedFlow planned = planned_;
  planned.walk_signals = crossings_.signals();
  return planned;
}

double time_of_next_update(const Update& update, double now, double wanted, double planning_time) {
  const double free = now + planning_time;
  const bool is_behind = update.planned || wanted <= now;
  return is_behind && wanted < free - same_instant ? free : wanted;
}

Track named_track(const Scenario& scenario, const Road& road, const Arrival& arrival, std::size_t id, Track track) {
  track.id = arrival_id(road, arrival, id);
  track.type = type_name(scenario, arrival.type);
  track.way = road.way_of(arrival.movement);
  return track;
}

double Simulator::next_update(const Update& update) const {
  const double asked = update.on_request ? std::min(update.next, channel_.next_time()) : update.next;
  return time_of_next_update(update, now_, std::min(asked, crossings_.next_event()), channel_.planning_time());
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
  if (is_open() || update.driving) serve_pedestrians();
  if (is_open() || update.driving) return true;
  hand_over(std::numeric_limits<double>::infinity());
  return false;
}

std::optional<State> Simulator::state_of(std::size_t id) {
  const auto found = by_id_.find(id);
  if (found == by_id_.end()) return std::nullopt;
  auto& [track, knot, state, is_stepwise] = *found->second;
  if (now_ < track.times.front() || now_ > track.times.back() + same_instant) return std::nullopt;
  const Dynamics dynamics{scenario_.types.at(track.type), scenario_.sideslip_in_course};
  for (; knot < track.controls.size() && track.times[knot + 1] <= now_ + same_instant; ++knot) {
    state = dynamics.advance(state, track.controls[knot], track.times[knot + 1] - track.times[knot]);
  }
  const double since = now_ - track.times[knot];
  return since > same_instant ? dynamics.advance(state, track.controls.at(knot), since) : state;
}

void Simulator::admit(std::size_t id, Track track) {
  LANEFREE_INVARIANT(waiting_.contains(id) && track.times.front() >= now_ - same_instant);
  if (track.controls.empty() && (!can_revise() || channel_.planning_time() > controller_step)) {
    throw InputError(
        fmt::format("it commands each vehicle step by step, so one that missed a command would have no plan; set "
                    "errors.message_loss to 0 and errors.planning_time to at most {} s",
                    controller_step));
  }
  waiting_.erase(id);
  const double entry = track.times.front();
  if (entry > request_.duration || !channel_.grant(id, now_)) return;
  track = named_track(scenario_, road_, request_.arrivals[id], id, std::move(track));
  const State start = track.states.front();
  const bool is_stepwise = track.controls.empty();
  by_id_[id] = &(vehicles_[{entry, id}] = {std::move(track), 0, start, is_stepwise});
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
    const auto [entry, id] = vehicles_.begin()->first;
    crossings_.hand_over(entry, people_);
    sink_(id, std::move(vehicles_.begin()->second.track));
    by_id_.erase(id);
    vehicles_.erase(vehicles_.begin());
  }
  if (std::isinf(time)) crossings_.hand_over(time, people_);
}

PlannedFlow simulate(const Scenario& scenario, const FlowRequest& request, ZoneController& controller,
                     const TrackSink& sink, const PeopleSink& people) {
  Simulator simulator(scenario, request, sink, people);
  while (simulator.step(controller)) continue;
  return simulator.planned();
}

}  // namespace lanefree::sim
