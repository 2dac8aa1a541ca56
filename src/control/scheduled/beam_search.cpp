#include "control/scheduled/beam_search.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <utility>

#include "base/random.hpp"

namespace lanefree::scheduled {
namespace {

/// At each step, only so many lanes are tried: those whose first vehicles could go soonest.
constexpr std::size_t lanes_tried = 6;

/// s after the first who could go. One with no slot yet counts as this late, so a weighty lane gains by an early turn.
constexpr float horizon = 5.0F;

struct Node {
  EarliestStarts starts;
  std::vector<Booking> bookings;
  std::vector<std::size_t> served;  ///< by lane
  float cost = 0.0F;                ///< of the bookings
  float estimate = 0.0F;            ///< the same, with the next vehicle of each lane
  std::uint64_t key = 0;            ///< the same for the same bookings in any order
};

struct Branch {
  float lateness = 0.0F;
  int lane = 0;
  int route = 0;
};

std::uint64_t key_of(const Slot& slot) {
  const std::uint64_t run = Random(slot.route).next() + slot.run;
  return Random(Random(run).next() + std::bit_cast<std::uint32_t>(slot.start)).next();
}

float lateness_of(const EarliestStarts& starts, const LaneClass& vehicle) {
  float least = std::numeric_limits<float>::max();
  for (const int route : vehicle.routes) least = std::min(least, starts.lateness(route));
  return least;
}

class BeamSearch {
 public:
  BeamSearch(const OffsetTable& table, const std::vector<LaneQueue>& queues, SearchSize size)
      : table_(table), queues_(queues), size_(size) {}

  std::vector<Booking> run(std::vector<Slot> granted) {
    Node root{.served = std::vector<std::size_t>(queues_.size())};
    find_routes(root);
    root.starts = EarliestStarts(table_, routes_, std::move(granted));
    find_branches(root);
    if (branches_.empty()) return {};
    unbooked_lateness_ = branches_.front().lateness + horizon;
    std::vector<Node> beam = {std::move(root)};
    for (int step = 0; step < size_.steps; ++step) {
      keys_.clear();
      for (const Node& node : beam) expand(node);
      if (next_.empty()) break;
      std::ranges::move(beam, std::back_inserter(spare_));
      beam = std::exchange(next_, {});
    }
    return std::move(beam.front().bookings);
  }

 private:
  /// Those that a vehicle still to go may take.
  void find_routes(const Node& node) {
    routes_.clear();
    const auto add = [&](const LaneClass* vehicle) {
      routes_.insert(routes_.end(), vehicle->routes.begin(), vehicle->routes.end());
    };
    for (std::size_t lane = 0; lane < queues_.size(); ++lane) {
      const LaneQueue& queue = queues_[lane];
      for (std::size_t k = node.served[lane]; k < queue.known.size(); ++k) add(queue.known[k]);
      if (queue.followed > 0) std::ranges::for_each(queue.classes, add);
    }
    std::ranges::sort(routes_);
    routes_.erase(std::unique(routes_.begin(), routes_.end()), routes_.end());
  }

  /// The least late first.
  void find_branches(const Node& node) {
    branches_.clear();
    for (int lane = 0; lane < std::ssize(queues_); ++lane) {
      if (node.served[lane] == queues_[lane].known.size()) continue;
      const int route = std::ranges::min(queues_[lane].known[node.served[lane]]->routes, {},
                                         [&](int one) { return node.starts.lateness(one); });
      const float lateness = node.starts.lateness(route);
      branches_.insert(std::ranges::upper_bound(branches_, lateness, {}, &Branch::lateness), {lateness, lane, route});
    }
    if (branches_.size() > lanes_tried) branches_.resize(lanes_tried);
  }

  /// Of a lane's next vehicle; for one that is not known, the mean over what it may be.
  float next_lateness(const Node& node, std::size_t lane) const {
    const LaneQueue& queue = queues_[lane];
    if (node.served[lane] < queue.known.size()) return lateness_of(node.starts, *queue.known[node.served[lane]]);
    if (!(queue.followed > 0)) return 0.0F;
    float mean = 0.0F;
    for (const LaneClass* vehicle : queue.classes) mean += vehicle->share * lateness_of(node.starts, *vehicle);
    return queue.followed * mean;
  }

  void expand(const Node& parent) {
    find_routes(parent);
    find_branches(parent);
    for (const auto& [lateness, lane, route] : branches_) {
      const Slot slot = parent.starts.best_slot(route);
      const std::uint64_t key = parent.key + key_of(slot);
      if (std::ranges::find(keys_, key) != keys_.end()) continue;
      keys_.push_back(key);
      if (spare_.empty()) spare_.emplace_back();
      Node& child = spare_.back() = parent;
      child.key = key;
      child.bookings.push_back({lane, slot});
      ++child.served[lane];
      child.starts.book(slot, routes_);
      child.cost += queues_[lane].weight * (lateness - unbooked_lateness_);
      child.estimate = child.cost;
      for (std::size_t k = 0; k < queues_.size(); ++k) child.estimate += queues_[k].weight * next_lateness(child, k);
      keep_last_spare_if_good();
    }
  }

  void keep_last_spare_if_good() {
    const float estimate = spare_.back().estimate;
    const bool full = std::ssize(next_) == size_.width;
    if (full && estimate >= next_.back().estimate) return;
    next_.insert(std::ranges::upper_bound(next_, estimate, {}, &Node::estimate), std::move(spare_.back()));
    spare_.pop_back();
    if (!full) return;
    spare_.push_back(std::move(next_.back()));
    next_.pop_back();
  }

  const OffsetTable& table_;
  const std::vector<LaneQueue>& queues_;
  SearchSize size_;
  float unbooked_lateness_ = 0.0F;
  std::vector<Node> next_;           ///< the best first
  std::vector<Node> spare_;          ///< kept for their memory
  std::vector<std::uint64_t> keys_;  ///< of all that this step has made
  std::vector<int> routes_;
  std::vector<Branch> branches_;
};

}  // namespace

std::vector<Booking> search_schedule(const OffsetTable& table, const std::vector<LaneQueue>& queues,
                                     std::vector<Slot> granted, SearchSize size) {
  return BeamSearch(table, queues, size).run(std::move(granted));
}

}  // namespace lanefree::scheduled
