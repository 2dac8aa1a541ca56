#include "sim/crossing_signals.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "geometry/polygon.hpp"
#include "model/dynamics.hpp"
#include "sim/splice.hpp"

namespace lanefree::sim {
namespace {

/// s that a vehicle has waited outside, from which there is a queue that people have to wait for.
constexpr double queueing = 3.0;

/// s before the longest wait is up by which the walk signal is due: a slow start, and a controller's step.
constexpr double start_allowance = longest_start_up + 0.3;

constexpr double probe_step = 0.1;   // s between the poses of a track that are tried
constexpr double probe_swing = 0.1;  // m by which a body turns out of line between two of them

}  // namespace

Polygon walked_area(const Crosswalk& crosswalk) {
  Crosswalk longer = crosswalk;
  longer.start = crosswalk.start - pedestrian_size * crosswalk.across;
  longer.length += 2 * pedestrian_size;
  return longer.area();
}

CrossingSignals::CrossingSignals(const Scenario& scenario, const FlowRequest& request)
    : scenario_(scenario), road_(scenario.intersection), request_(request) {
  for (const Crosswalk& place : crosswalks(scenario, road_)) {
    crossings_.push_back({.place = place, .kept_area = walked_area(place), .changes = {{0.0, Light::red}}});
  }
}

double CrossingSignals::deadline(const Crossing& crossing) const {
  if (crossing.waiting.empty() || !has_deadlines_) return never;
  return request_.people[crossing.waiting.front()].time + scenario_.crossings.longest_wait - start_allowance;
}

void CrossingSignals::advance(double now) {
  now_ = now;
  for (; arrived_ < request_.people.size() && request_.people[arrived_].time <= now; ++arrived_) {
    const auto leg_of = [](const Crossing& crossing) { return crossing.place.leg; };
    std::ranges::find(crossings_, request_.people[arrived_].leg, leg_of)->waiting.push_back(arrived_);
  }
  for (Crossing& crossing : crossings_) {
    // A plan may run early by the time gap, so that long must pass after the last person too.
    std::erase_if(crossing.walks, [&](const Walk& walk) { return walk.end + scenario_.safety.time_gap <= now; });
    crossing.is_called |= !crossing.waiting.empty() && now < crossing.walk_ends;
    start_walk(crossing);
    if (!crossing.is_called && crossing.walks.empty()) {
      crossing.is_reserved = false;
      crossing.barred.clear();
    }
    show(crossing);
  }
}

void CrossingSignals::start_walk(Crossing& crossing) {
  if (!crossing.is_called) return;
  crossing.is_reserved = true;
  if (now_ < crossing.busy_until) return;
  if (now_ >= crossing.walk_ends) crossing.walk_ends = now_ + longest_start_up;
  for (const std::size_t index : std::exchange(crossing.waiting, {})) {
    const Pedestrian& person = request_.people[index];
    // One who comes to a walk signal does not break stride.
    const bool has_stood = person.time < crossing.walk_ends - longest_start_up - same_instant;
    Walk walk = walk_of(crossing.place, person, now_ + (has_stood ? person.start_up : 0.0));
    walk.id = pedestrian_id(road_, person, index);
    crossing.walks.push_back(walk);
    unreported_.emplace(walk.start, std::pair(index, walk));
  }
  crossing.is_called = false;
  show(crossing);
}

void CrossingSignals::show(Crossing& crossing) const {
  const Light light = now_ < crossing.walk_ends ? Light::green : crossing.walks.empty() ? Light::red : Light::yellow;
  if (crossing.changes.back().light != light) crossing.changes.push_back({now_, light});
}

void CrossingSignals::reserve_for_those_waiting(double queue_wait) {
  const bool is_due = queue_wait < queueing || std::ranges::any_of(crossings_, [&](const Crossing& crossing) {
                        return crossing.is_called || deadline(crossing) <= now_;
                      });
  for (std::size_t crossing = 0; crossing < crossings_.size() && is_due; ++crossing) call(crossing);
}

void CrossingSignals::call(std::size_t crossing) {
  crossings_[crossing].is_called |= !crossings_[crossing].waiting.empty();
  start_walk(crossings_[crossing]);
}

void CrossingSignals::keep_busy(std::size_t crossing, double until) {
  crossings_[crossing].busy_until = std::max(crossings_[crossing].busy_until, until);
}

void CrossingSignals::expect(std::size_t id, const State& state, double until) {
  const Arrival& arrival = request_.arrivals[id];
  const RoadMovement& movement = road_.movements()[arrival.movement];
  const VehicleType& type = type_at(scenario_, arrival.type);
  const std::optional<LegPlace> place = road_.place_of({state.x, state.y});
  for (std::size_t index = 0; index < crossings_.size(); ++index) {
    const Crossing& crossing = crossings_[index];
    const bool is_on_leg = place && place->leg == crossing.place.leg;
    const bool is_beyond = is_on_leg && place->distance > crossing.place.far;
    const bool is_ahead =
        crossing.place.leg == movement.from ? is_on_leg : crossing.place.leg == movement.to && !is_beyond;
    if (is_ahead || signed_distance(rectangle(pose_of(state), type.length, type.width), crossing.kept_area) <
                        crossing_clearance(scenario_)) {
      keep_busy(index, until + scenario_.safety.time_gap);
    }
  }
}

bool CrossingSignals::bars(int movement) const {
  const RoadMovement& way = road_.movements()[movement];
  return std::ranges::any_of(crossings_, [&](const Crossing& crossing) {
    const int leg = crossing.place.leg;
    return crossing.is_reserved &&
           (leg == way.from || leg == way.to || std::ranges::count(crossing.barred, movement) > 0);
  });
}

/// By crossing, when the track has been near it for the last time; 0 if it never is.
std::vector<double> CrossingSignals::passed_by(const Proposal& proposal) const {
  const Track& track = *proposal.track;
  const VehicleType& type = type_at(scenario_, request_.arrivals[proposal.id].type);
  std::vector<double> times(1 + static_cast<std::size_t>((track.times.back() - track.times.front()) / probe_step));
  for (std::size_t k = 0; k < times.size(); ++k) times[k] = track.times.front() + static_cast<double>(k) * probe_step;
  const std::vector<State> states = drive({type, scenario_.sideslip_in_course}, track.states.front(), track, times);
  const double gap = crossing_clearance(scenario_) + probe_swing;
  std::vector<double> passed(crossings_.size());
  for (std::size_t k = 0; k < times.size(); ++k) {
    const auto body = rectangle(pose_of(states[k]), type.length + states[k].speed * probe_step, type.width);
    for (std::size_t index = 0; index < crossings_.size(); ++index) {
      const Polygon& area = crossings_[index].kept_area;
      if (lies_outside(body, area, gap) || signed_distance(body, area) >= gap) continue;
      passed[index] = times[k] + probe_step + scenario_.safety.time_gap;
    }
  }
  return passed;
}

bool CrossingSignals::reserve(std::span<const Proposal> tracks) {
  if (crossings_.empty()) return true;
  std::vector<double> passed(crossings_.size());
  for (const Proposal& proposal : tracks) {
    std::ranges::transform(passed, passed_by(proposal), passed.begin(), std::ranges::max);
  }
  for (std::size_t index = 0; index < crossings_.size(); ++index) {
    Crossing& crossing = crossings_[index];
    const double walk_starts = crossing.walks.empty() ? crossing.busy_until : 0.0;
    if (passed[index] <= (crossing.is_reserved ? walk_starts : deadline(crossing))) continue;
    crossing.barred.push_back(request_.arrivals[tracks.back().id].movement);
    if (!crossing.is_reserved) {
      for (std::size_t other = 0; other < crossings_.size(); ++other) call(other);
    }
    return false;
  }
  for (std::size_t index = 0; index < crossings_.size(); ++index) keep_busy(index, passed[index]);
  return true;
}

double CrossingSignals::next_event() const {
  double next = arrived_ < request_.people.size() ? request_.people[arrived_].time : never;
  const auto offer = [&](double time) { next = time > now_ ? std::min(next, time) : next; };
  for (const Crossing& crossing : crossings_) {
    offer(crossing.is_called ? crossing.busy_until : deadline(crossing));
    offer(crossing.walk_ends);
    for (const Walk& walk : crossing.walks) offer(walk.end + scenario_.safety.time_gap);
    if (!crossing.waiting.empty()) offer(now_ + 1.0);  // the queue may have gone by then
  }
  return next;
}

void CrossingSignals::hand_over(double time, const PeopleSink& sink) {
  for (; !unreported_.empty() && unreported_.begin()->first <= time; unreported_.erase(unreported_.begin())) {
    auto& [index, walk] = unreported_.begin()->second;
    if (sink.pedestrian) sink.pedestrian(index, std::move(walk));
  }
}

std::vector<Point> CrossingSignals::positions() const {
  std::vector<Point> all;
  for (const Crossing& crossing : crossings_) {
    for (const Walk& walk : crossing.walks) {
      if (walk.start <= now_ && now_ < walk.end) all.push_back(position(pose_on(walk, now_)));
    }
  }
  return all;
}

std::vector<WalkSignal> CrossingSignals::signals() const {
  std::vector<WalkSignal> all;
  all.reserve(crossings_.size());
  for (const Crossing& crossing : crossings_) all.push_back({crossing.place.area(), crossing.changes});
  return all;
}

}  // namespace lanefree::sim
