#include "control/mixed/lane_free_zone.hpp"

#include <algorithm>
#include <cmath>

#include "base/stopwatch.hpp"
#include "sim/simulator.hpp"
#include "sim/splice.hpp"

namespace lanefree::mixed {

LaneFreeZone::LaneFreeZone(const Scenario& scenario, const FlowRequest& request,
                           std::unique_ptr<sim::ZoneController> coordinator, PlannedTracks& planned,
                           sim::CrossingSignals& crossings, Listener listener)
    : scenario_(scenario),
      request_(request),
      coordinator_(std::move(coordinator)),
      planned_(planned),
      crossings_(crossings),
      listener_(std::move(listener)),
      channel_(scenario.errors, request.seed) {}

void LaneFreeZone::listen_until(double time) {
  while (channel_.next_time() <= time) {
    const auto [heard, id] = channel_.take();
    heard_[id] = heard;
  }
}

void LaneFreeZone::offer(const LaneVehicle& one) {
  offered_[one.id] = one.route;
  new_requests_.push_back({one.id, request_.arrivals[one.id], one.route->route.link.from_lane});
  new_requests_.back().arrival.time = heard_.at(one.id);
}

void LaneFreeZone::withdraw(std::size_t id) {
  if (offered_.erase(id) > 0) withdrawn_.push_back(id);
}

void LaneFreeZone::plan_until(double time) {
  constexpr double longest_sleep = 1.0;  // s; the road changes without the coordinator's doing
  while (coordinator_ && next_update_ < time && next_update_ <= request_.duration) {
    now_ = next_update_;
    const Stopwatch clock;
    const sim::Update update = coordinator_->update(*this);
    if (update.planned) latencies_.push_back(static_cast<float>(clock.seconds()));
    new_requests_.clear();
    withdrawn_.clear();
    next_update_ =
        sim::time_of_next_update(update, now_, std::min(update.next, now_ + longest_sleep), channel_.planning_time());
  }
}

bool LaneFreeZone::may_plan(std::size_t id) const {
  const auto offered = offered_.find(id);
  return offered != offered_.end() && !crossings_.bars(request_.arrivals[id].movement) &&
         planned_.allows(*offered->second);
}

bool LaneFreeZone::reserve(std::span<const sim::Proposal> tracks) {
  const auto is_allowed = [&](const sim::Proposal& one) { return planned_.allows(*one.track, type_of(one.id)); };
  if (!std::ranges::all_of(tracks, is_allowed) || !crossings_.reserve(tracks)) return false;
  for (const auto& [id, track] : tracks) {
    if (offered_.erase(id) == 0) {
      planned_.revise(id, *track);
      continue;
    }
    planned_.add(id, *track, type_of(id));
    listener_.planned(id, *track);
  }
  return true;
}

std::optional<State> LaneFreeZone::state_of(std::size_t id) {
  const auto sent = sent_.find(id);
  if (sent == sent_.end() || now_ < sent->second.times.front() || now_ > sent->second.times.back()) return std::nullopt;
  return drive({type_of(id), scenario_.sideslip_in_course}, sent->second.states.front(), sent->second, {now_}).front();
}

void LaneFreeZone::admit(std::size_t id, Track track) {
  heard_.erase(id);
  if (track.times.front() > request_.duration) return;
  if (channel_.grant(id, now_)) {
    sent_[id] = std::move(track);
  } else {
    planned_.forget(id);
    listener_.missed(id);
  }
}

void LaneFreeZone::revise(std::size_t id, const Track& rest) { sim::splice(sent_.at(id), rest); }

std::vector<std::pair<std::size_t, Track>> LaneFreeZone::take_finished(double time) {
  std::vector<std::pair<std::size_t, Track>> finished;
  for (auto sent = sent_.begin(); sent != sent_.end();) {
    if (sent->second.times.back() > time) {
      ++sent;
      continue;
    }
    finished.emplace_back(sent->first, std::move(sent->second));
    sent = sent_.erase(sent);
  }
  return finished;
}

double LaneFreeZone::first_entry() const {
  double first = never;
  for (const auto& [id, track] : sent_) first = std::min(first, track.times.front());
  return first;
}

}  // namespace lanefree::mixed
