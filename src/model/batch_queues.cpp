#include <algorithm>
#include <limits>
#include <numeric>
#include <optional>
#include <tuple>

#include "model/arrivals.hpp"
#include "model/batch_layout.hpp"
#include "model/batch_places.hpp"
#include "model/limits.hpp"

namespace lanefree {
namespace {

/// Starts go back from the junction, and goals in each lane come nearer to it, in the order that vehicles join. So no
/// one has to overtake, and a control that keeps to lanes can serve the batch too.
class QueueBuilder {
 public:
  QueueBuilder(const Scenario& scenario, const Batch& batch)
      : places_(scenario, batch),
        road_(places_.road()),
        batch_(batch),
        shares_(scenario.demand.movements.empty() ? movement_shares(road_, batch.left_share, batch.right_share)
                                                  : demand_rates(scenario, road_)),
        counts_(shares_.size()) {
    const double total = std::accumulate(shares_.begin(), shares_.end(), 0.0);
    for (double& share : shares_) share = total > 0 ? share / total : 0.0;
  }

  BatchLayout build() {
    BatchLayout layout;
    if (batch_.first_journey > 0) layout.has_first_journey = add_first_journey();
    fill();
    layout.single_file = vehicles_;
    for (std::size_t i = 0; i < vehicles_.size(); ++i) {
      const RoadMovement& movement = road_.movements()[taken_[i]];
      vehicles_[i] = places_.moved_in(vehicles_[i], movement.from, movement.to);
    }
    outer_ = true;
    start_backs_.clear();
    goal_backs_.clear();
    fill();
    layout.two_abreast = vehicles_;
    return layout;
  }

 private:
  struct Place {
    Vehicle vehicle;
    RoadLink link;
    double start = 0.0;  ///< m from the centre
    double goal = 0.0;
  };

  /// By leg and lane, metres from the centre to the rear of the last vehicle.
  using Backs = std::map<std::pair<int, int>, double>;

  /// The link's next free start and goal, past any that are blocked.
  std::optional<Place> place_on(const RoadLink& link, const std::string& type, double journey) const {
    const RoadMovement& movement = road_.movements()[link.movement];
    const double half = places_.type(type).length / 2;
    const double gap = places_.row_gap();
    const auto ahead = start_backs_.find({movement.from, link.from_lane});
    const auto beyond = goal_backs_.find({movement.to, link.to_lane});
    const double first = ahead == start_backs_.end() ? batch_.nearest_start : ahead->second + gap + half;
    const double last_goal = beyond == goal_backs_.end() ? journey : beyond->second - gap - half;
    const double nearest_goal = road_.legs()[movement.to].setback + half;
    for (int skipped = 0;; ++skipped) {
      const double start = first + skipped * (2 * half + gap);
      const double goal = std::min(journey - start, last_goal - skipped * (2 * half + gap));
      if (std::max(start - places_.farthest_start(movement.from), nearest_goal - goal) > 1e-6) return std::nullopt;
      const Vehicle vehicle{"", type, places_.start(movement.from, link.from_lane, start, outer_), batch_.speed,
                            places_.goal(movement.to, link.to_lane, goal, outer_)};
      const auto clear_of = [&](const Vehicle& other) { return places_.apart(vehicle, other); };
      if (places_.on_road(vehicle) && std::ranges::all_of(vehicles_, clear_of))
        return Place{vehicle, link, start, goal};
    }
  }

  /// Takes the lane with the shortest queue, and then the emptiest way out.
  bool add(int index, const std::string& type, double journey) {
    std::optional<Place> best;
    for (const RoadLink& link : road_.links()) {
      if (link.movement != index) continue;
      const std::optional<Place> place = place_on(link, type, journey);
      if (!place) continue;
      if (!best || place->start - place->goal / 100 < best->start - best->goal / 100 - 1e-6) best = place;
    }
    if (!best) return false;
    const RoadMovement& movement = road_.movements()[index];
    const double half = places_.type(type).length / 2;
    start_backs_[{movement.from, best->link.from_lane}] = best->start + half;
    goal_backs_[{movement.to, best->link.to_lane}] = best->goal - half;
    best->vehicle.id = places_.next_id(movement.from);
    vehicles_.push_back(best->vehicle);
    taken_.push_back(index);
    ++counts_[index];
    return true;
  }

  /// Those with a share, in an order that mirroring the road does not change.
  std::vector<int> used_movements() const {
    std::vector<int> used;
    for (int place = 0; place < std::ssize(road_.legs()); ++place) {
      for (int i = 0; i < std::ssize(shares_); ++i) {
        if (road_.movements()[i].from == places_.leg_in_turn(place) && shares_[i] > 0) used.push_back(i);
      }
    }
    return used;
  }

  bool add_first_journey() {
    for (const int index : used_movements()) {
      if (road_.movements()[index].turn != Turn::through) continue;
      return add(index, places_.draw_type(std::nullopt), batch_.first_journey);
    }
    return false;
  }

  void fill() {
    const std::vector<int> used = used_movements();
    while (!used.empty() && vehicles_.size() < limits::vehicles) {
      int next = 0;
      double greatest = -std::numeric_limits<double>::infinity();
      for (const int index : used) {
        const double due = shares_[index] * (vehicles_.size() + 1);
        const double lag = due - counts_[index] + std::min(due, 1.0) * places_.route_random().uniform(0, 0.5);
        if (lag > greatest) std::tie(next, greatest) = std::tie(index, lag);
      }
      const std::string type = places_.draw_type(outer_ ? std::optional(limits::coordinate) : std::nullopt);
      if (type.empty() || !add(next, type, batch_.journey_length)) return;
    }
  }

  BatchPlaces places_;
  const Road& road_;
  const Batch& batch_;
  std::vector<double> shares_;
  std::vector<int> counts_;
  bool outer_ = false;  ///< the second file is being filled
  Backs start_backs_;
  Backs goal_backs_;
  std::vector<Vehicle> vehicles_;
  std::vector<int> taken_;  ///< each vehicle's movement
};

}  // namespace

BatchLayout lay_out_queues(const Scenario& scenario, const Batch& batch) {
  return QueueBuilder(scenario, batch).build();
}

}  // namespace lanefree
