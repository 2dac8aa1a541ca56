#include "control/scheduled/entry_lanes.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/invariant.hpp"

namespace lanefree::scheduled {
namespace {

/// s. A lane's weight falls by e for each such time that its first vehicle has queued less than the longest. As in
/// max-weight scheduling, service then goes to the queues that grow, which keeps the demand's shares.
constexpr double head_start = 20.0;

/// s at the front of a lane that add a whole weight, so that a long queue cannot shut out a quiet leg.
constexpr double patience = 20.0;

/// s. A vehicle that has queued for this long is taken to have another behind it.
constexpr double arrival_headway = 1.5;

/// Of a lane's commonest class. Rarer ones are not worth the work of looking ahead for.
constexpr double least_share = 0.1;

TrafficClass class_of(const sim::Request& request) { return {request.arrival.movement, request.arrival.type}; }

}  // namespace

EntryLanes::EntryLanes(const OffsetTable& table, int queue_depth) : table_(table), queue_depth_(queue_depth) {
  LANEFREE_INVARIANT(queue_depth > 0);
  std::map<int, Lane> by_gate;
  for (int route = 0; route < std::ssize(table.routes()); ++route) {
    const TabledRoute& tabled = table.routes()[route];
    by_gate[tabled.entry_gate].classes[tabled.traffic].routes.push_back(route);
    waiting_[tabled.traffic];
  }
  for (auto& [gate, lane] : by_gate) lanes_.push_back(std::move(lane));
}

void EntryLanes::add(const sim::Request& request) { waiting_.at(class_of(request))[request.id] = request; }

bool EntryLanes::has_room(const Lane& lane, TrafficClass traffic) const {
  return lane.known.size() < queue_depth_ && lane.classes.contains(traffic);
}

/// The class of the first to have come, of those for whom a lane has room; null if there is none.
EntryLanes::Waiting* EntryLanes::next_to_join() {
  Waiting* first = nullptr;
  for (auto& entry : waiting_) {
    Waiting& queue = entry.second;
    if (queue.empty() || (first != nullptr && first->begin()->first < queue.begin()->first)) continue;
    if (std::ranges::any_of(lanes_, [&](const Lane& lane) { return has_room(lane, entry.first); })) first = &queue;
  }
  return first;
}

/// Of those with room, the one with the shortest queue, and then with the best slot.
EntryLanes::Lane& EntryLanes::lane_for(TrafficClass traffic, const std::vector<Slot>& granted) {
  std::pair<std::size_t, float> least{queue_depth_, 0.0F};
  Lane* best = nullptr;
  for (Lane& lane : lanes_) {
    if (!has_room(lane, traffic)) continue;
    const std::vector<int>& routes = lane.classes.at(traffic).routes;
    const EarliestStarts starts(table_, routes, granted);
    for (const int route : routes) {
      if (const std::pair load{lane.known.size(), starts.lateness(route)}; load < least) {
        least = load;
        best = &lane;
      }
    }
  }
  LANEFREE_INVARIANT(best != nullptr);
  return *best;
}

bool EntryLanes::move_up(double now, const std::vector<Slot>& granted) {
  bool joined = false;
  while (Waiting* queue = next_to_join()) {
    const sim::Request request = queue->begin()->second;
    queue->erase(queue->begin());
    Lane& lane = lane_for(class_of(request), granted);
    if (lane.known.empty()) lane.first_since = now;
    lane.known.push_back(request);
    ++lane.seen[class_of(request)];
    joined = true;
  }
  return joined;
}

bool EntryLanes::note_crossings(const sim::Zone& zone) {
  bool changed = false;
  for (Lane& lane : lanes_) {
    const auto first =
        std::ranges::find_if(lane.known, [&](const sim::Request& one) { return !zone.may_plan(one.id); });
    const std::optional<std::size_t> held = first != lane.known.end() ? std::optional(first->id) : std::nullopt;
    changed |= std::exchange(lane.held, held) != held;
  }
  return changed;
}

/// Sets their shares to those of the vehicles that the lane has had so far.
std::vector<const LaneClass*> EntryLanes::usual_classes(Lane& lane) {
  int most = 0;
  for (const auto& [traffic, count] : lane.seen) most = std::max(most, count);
  int total = 0;
  for (const auto& [traffic, count] : lane.seen) total += count >= least_share * most ? count : 0;
  std::vector<const LaneClass*> usual;
  for (const auto& [traffic, count] : lane.seen) {
    if (count < least_share * most) continue;
    LaneClass& vehicle = lane.classes.at(traffic);
    vehicle.share = static_cast<float>(count) / static_cast<float>(total);
    usual.push_back(&vehicle);
  }
  return usual;
}

std::vector<LaneQueue> EntryLanes::queues(double now) {
  double oldest = now;
  for (const Lane& lane : lanes_) {
    if (!lane.known.empty()) oldest = std::min(oldest, lane.known.front().arrival.time);
  }
  std::vector<LaneQueue> all;
  for (Lane& lane : lanes_) {
    LaneQueue& queue = all.emplace_back();
    if (lane.known.empty()) continue;
    for (const sim::Request& request : lane.known) {
      if (request.id == lane.held) break;
      queue.known.push_back(&lane.classes.at(class_of(request)));
    }
    queue.classes = usual_classes(lane);
    if (!lane.held)
      queue.followed = static_cast<float>(std::min(1.0, (now - lane.known.back().arrival.time) / arrival_headway));
    const double held = (now - lane.first_since) / patience;
    queue.weight = static_cast<float>(std::exp((oldest - lane.known.front().arrival.time) / head_start) + held * held);
  }
  return all;
}

std::size_t EntryLanes::pop(int lane, double now) {
  const std::size_t id = lanes_[lane].known.front().id;
  lanes_[lane].known.pop_front();
  lanes_[lane].first_since = now;
  return id;
}

}  // namespace lanefree::scheduled
