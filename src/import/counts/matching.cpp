// Unless the file names edges, legs or streets, each approach gets a leg of its own within 75° of its side, so that the
// squares of the angles add up to the least. Where legs lie between two sides, the turns that they allow break the tie.
// A turn leaves by the leg that its counterpart arrives on, as NBL does by EB's, or else by the exit nearest its angle.

#include "import/counts/matching.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>

#include "geometry/vector.hpp"
#include "import/counts/cells.hpp"
#include "model/road.hpp"

namespace lanefree::import::counts {
namespace {

// Costs are squares of angles, in rad².
constexpr double no_fit = std::numeric_limits<double>::infinity();
constexpr double cost_of_losing_traffic = 10.0;
constexpr double cost_of_losing_zeros = 0.7;
constexpr double cost_of_a_barred_turn = 0.2;

constexpr double degree = std::numbers::pi / 180;
constexpr double widest_skew = 75 * degree;
constexpr double widest_through = 60 * degree;
constexpr double slightest_turn = 10 * degree;

/// What it costs to give an item each leg, or none.
struct Choice {
  std::vector<double> legs;
  double none = 0.0;
};

/// Gives each item a leg of its own, or none, at the least cost. There are at most eight of either.
std::vector<std::optional<int>> cheapest_assignment(const std::vector<Choice>& items) {
  std::vector<std::optional<int>> best(items.size());
  std::vector<std::optional<int>> trial;
  double least = no_fit;
  const std::function<void(double)> extend = [&](double cost) {
    if (cost >= least) return;
    if (trial.size() == items.size()) {
      best = trial;
      least = cost;
      return;
    }
    const Choice& item = items[trial.size()];
    for (int leg = 0; leg <= std::ssize(item.legs); ++leg) {
      const bool none = leg == std::ssize(item.legs);
      if (!none && std::ranges::count(trial, std::optional(leg)) > 0) continue;
      trial.push_back(none ? std::nullopt : std::optional(leg));
      extend(cost + (none ? item.none : item.legs[leg]));
      trial.pop_back();
    }
  };
  extend(0.0);
  return best;
}

/// Whether each has traffic.
using Swings = std::map<Swing, bool>;

class Matcher {
 public:
  Matcher(const Survey& survey, const std::vector<Leg>& legs, const Road* road, const EdgeGraph* graph)
      : survey_(survey), legs_(legs), road_(road), graph_(graph) {}

  std::vector<Placement> place() {
    match_sides();
    std::vector<Placement> placements;
    std::map<int, std::vector<std::size_t>> open;  // by leg, the movements whose exit is not yet known
    for (const Movement& movement : survey_.movements) {
      const Placement placement = placements.emplace_back(by_names(movement));
      if (placement.from && !placement.to && movement.swing) open[*placement.from].push_back(placements.size() - 1);
    }
    for (const auto& [from, indices] : open) place_exits(from, indices, placements);
    return placements;
  }

 private:
  bool allowed(int from, int to) const { return road_ == nullptr || road_->find_movement(from, to); }

  double turn_cost(int from, int to, Swing swing) const {
    const double bend = wrap_angle(legs_[to].direction - legs_[from].direction - std::numbers::pi);
    const bool fits = swing == Swing::through ? std::abs(bend) <= widest_through
                                              : std::copysign(1.0, eighths(swing)) * bend > slightest_turn;
    if (from == to || !fits) return no_fit;
    return std::pow(bend - eighths(swing) * eighth_turn, 2) + (allowed(from, to) ? 0.0 : cost_of_a_barred_turn);
  }

  std::map<Swing, int> exits_by_angle(int from, const Swings& swings, const std::set<int>& taken) const {
    std::vector<Choice> items;
    for (const auto& [swing, used] : swings) {
      Choice& item = items.emplace_back(Choice{{}, used ? cost_of_losing_traffic : cost_of_losing_zeros});
      for (int to = 0; to < std::ssize(legs_); ++to) {
        item.legs.push_back(taken.contains(to) ? no_fit : turn_cost(from, to, swing));
      }
    }
    std::map<Swing, int> exits;
    auto swing = swings.begin();
    for (const std::optional<int> leg : cheapest_assignment(items)) {
      if (leg) exits[swing->first] = *leg;
      ++swing;
    }
    return exits;
  }

  /// At a junction that lies askew, the turns that a leg allows tell which approach it is.
  double side_cost(Compass side, int leg, const Swings& swings) const {
    const double angle = angle_off(legs_[leg], side);
    if (angle > widest_skew) return no_fit;
    const std::map<Swing, int> exits = exits_by_angle(leg, swings, {});
    double cost = angle * angle;
    for (const auto& [swing, used] : swings) {
      if (used && !(exits.contains(swing) && allowed(leg, exits.at(swing)))) cost += cost_of_a_barred_turn;
    }
    return cost;
  }

  void match_sides() {
    std::map<Compass, Swings> sides;
    std::set<Compass> busy;
    for (const Movement& movement : survey_.movements) {
      if (movement.from && movement.swing && movement.swing != Swing::back) {
        sides[*movement.from][*movement.swing] |= movement.used;
      }
      for (const std::optional<Compass> side : {movement.from, movement.to}) {
        if (side) sides.try_emplace(*side);
        if (side && movement.used) busy.insert(*side);
      }
    }
    std::vector<Choice> items;
    for (const auto& [side, swings] : sides) {
      Choice& item =
          items.emplace_back(Choice{{}, busy.contains(side) ? cost_of_losing_traffic : cost_of_losing_zeros});
      for (int leg = 0; leg < std::ssize(legs_); ++leg) item.legs.push_back(side_cost(side, leg, swings));
    }
    auto side = sides.begin();
    for (const std::optional<int> leg : cheapest_assignment(items)) legs_by_side_[(side++)->first] = leg;
  }

  /// By its name, or by its street if that has no other leg.
  std::optional<int> leg_called(const std::string& name) const {
    for (const auto field : {&Leg::name, &Leg::street}) {
      const auto fits = [&](const Leg& leg) { return !name.empty() && key_of(leg.*field) == key_of(name); };
      if (std::ranges::count_if(legs_, fits) == 1)
        return static_cast<int>(std::ranges::find_if(legs_, fits) - legs_.begin());
    }
    return std::nullopt;
  }

  Placement by_names(const Movement& movement) const {
    const bool from_edge = graph_ != nullptr && road_ != nullptr && graph_->incoming.contains(movement.from_name);
    if (from_edge && graph_->outgoing.contains(movement.to_name)) {
      return {road_->find_leg(graph_->incoming.at(movement.from_name)),
              road_->find_leg(graph_->outgoing.at(movement.to_name))};
    }
    if (movement.unassigned) return {};
    Placement placement{movement.from ? legs_by_side_[*movement.from] : leg_called(movement.from_name),
                        movement.to ? legs_by_side_[*movement.to] : std::nullopt};
    if (from_edge && !movement.from) placement.from = road_->find_leg(graph_->incoming.at(movement.from_name));
    if (!movement.swing && !movement.to) placement.to = leg_called(movement.to_name);
    if (movement.swing == Swing::back) placement.to = placement.from;
    return placement;
  }

  /// NBL leaves by the leg that EB arrives on, however that lies. Other turns go by their angles.
  void place_exits(int from, const std::vector<std::size_t>& indices, std::vector<Placement>& placements) const {
    const bool regular = std::ranges::all_of(indices, [&](std::size_t index) {
      return eighths(survey_.movements[index].swing.value_or(Swing::through)) % 2 == 0;
    });
    Swings swings;
    std::set<int> taken;
    for (const Placement& other : placements) {
      if (other.from == from && other.to) taken.insert(*other.to);
    }
    for (const std::size_t index : indices) {
      const Movement& movement = survey_.movements[index];
      const Swing swing = movement.swing.value_or(Swing::through);
      const auto to = regular && movement.from ? legs_by_side_[side_after(*movement.from, swing)] : std::nullopt;
      placements[index].to = to;
      if (to) taken.insert(*to);
      if (!to) swings[swing] |= movement.used;
    }
    const std::map<Swing, int> exits = exits_by_angle(from, swings, taken);
    for (const std::size_t index : indices) {
      const auto found = exits.find(survey_.movements[index].swing.value_or(Swing::through));
      if (found != exits.end()) placements[index].to = found->second;
    }
  }

  const Survey& survey_;
  const std::vector<Leg>& legs_;
  const Road* road_;
  const EdgeGraph* graph_;
  std::array<std::optional<int>, 8> legs_by_side_;
};

}  // namespace

std::vector<Placement> place_movements(const Survey& survey, const std::vector<Leg>& legs, const Road* road,
                                       const EdgeGraph* graph) {
  return Matcher(survey, legs, road, graph).place();
}

double angle_off(const Leg& leg, Compass side) { return std::abs(wrap_angle(leg.direction - side * eighth_turn)); }

}  // namespace lanefree::import::counts
