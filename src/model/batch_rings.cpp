#include <algorithm>
#include <array>
#include <optional>
#include <tuple>

#include "model/batch_layout.hpp"
#include "model/batch_places.hpp"
#include "model/limits.hpp"

namespace lanefree {
namespace {

constexpr int ring_arms = 4;
constexpr int ring_turns = 3;  // kerb side, straight on, far side
constexpr int through_index = 1;

/// The four places, one on each arm, that share a row and a lane. Their goals share a row and a lane too, so a vehicle
/// can clash only with another of its ring.
struct Ring {
  double distance = 0.0;  ///< m from the centre
  double depth = 0.0;     ///< m, the longest vehicle that the row has room for
  int lane = 0;
  std::array<std::string, ring_arms> types;  ///< empty where no type fits
  std::vector<Vehicle> standing;             ///< those already there
  bool outer = false;                        ///< the second file is being filled
};

/// A turn for each arm; none where the place stays empty.
using Routes = std::array<std::optional<int>, ring_arms>;

class RingBuilder {
 public:
  RingBuilder(const Scenario& scenario, const Batch& batch)
      : places_(scenario, batch),
        batch_(batch),
        turn_shares_{batch.right_share, 1 - batch.left_share - batch.right_share, batch.left_share} {
    if (places_.road().left_hand()) std::swap(turn_shares_.front(), turn_shares_.back());
  }

  BatchLayout build() {
    std::vector<Ring> rings = single_file_rings();
    for (Ring& ring : rings) fill(ring);
    BatchLayout layout{vehicles_, {}, has_first_journey_};
    vehicles_.clear();
    for (Ring& ring : rings) {
      for (Vehicle& vehicle : ring.standing) vehicles_.push_back(vehicle = places_.moved_in(vehicle, 0, 0));
    }
    for (Ring& ring : rings) {
      ring.outer = true;
      for (std::string& type : ring.types) type = places_.draw_type(ring.depth);
      fill(ring);
    }
    layout.two_abreast = vehicles_;
    return layout;
  }

 private:
  std::vector<Ring> single_file_rings() {
    const std::vector<Leg>& legs = places_.road().legs();
    const double setback = std::ranges::max(legs, {}, &Leg::setback).setback;
    double farthest = batch_.farthest_start;
    for (int leg = 0; leg < ring_arms; ++leg) farthest = std::min(farthest, places_.farthest_start(leg));
    const int lanes = legs.front().lanes_in;
    std::vector<Ring> rings;
    while (rings.size() * ring_arms < limits::vehicles) {
      std::vector<Ring> row(lanes);
      double depth = 0.0;
      for (Ring& ring : row) {
        for (std::string& type : ring.types) {
          type = places_.draw_type(std::nullopt);
          depth = std::max(depth, places_.type(type).length);
        }
      }
      const double distance = rings.empty()
                                  ? batch_.nearest_start
                                  : rings.back().distance + (rings.back().depth + depth) / 2 + places_.row_gap();
      if (distance > std::min(farthest, batch_.journey_length - setback - depth / 2) + layout_rounding) break;
      for (int i = 0; i < lanes; ++i) rings.push_back({distance, depth, lanes - 1 - i, row[i].types, {}});
    }
    return rings;
  }

  /// What could stand at each of a ring's places, for each turn.
  using Candidates = std::array<std::array<std::optional<Vehicle>, ring_turns>, ring_arms>;

  bool is_first_journey(int arm) const { return batch_.first_journey > 0 && vehicles_.empty() && arm == 0; }

  Candidates candidates(const Ring& ring) const {
    Candidates all;
    for (int arm = 0; arm < ring_arms; ++arm) {
      const double journey = is_first_journey(arm) ? batch_.first_journey : batch_.journey_length;
      for (int turn = 0; turn < ring_turns && !ring.types[arm].empty(); ++turn) {
        if (is_first_journey(arm) && turn != through_index) continue;
        const Vehicle vehicle{
            "", ring.types[arm], places_.start(places_.leg_in_turn(arm), ring.lane, ring.distance, ring.outer),
            batch_.speed,
            places_.goal(places_.leg_in_turn(arm + turn + 1), ring.lane, journey - ring.distance, ring.outer)};
        const auto clear_of = [&](const Vehicle& other) { return places_.apart(vehicle, other); };
        if (places_.on_road(vehicle) && std::ranges::all_of(ring.standing, clear_of)) all[arm][turn] = vehicle;
      }
    }
    return all;
  }

  /// The routes that the base-3 digits of `code` ask for, less those whose goal an earlier arm has taken.
  Routes routes_for(const Candidates& all, int code) const {
    Routes routes;
    std::vector<const Vehicle*> placed;
    for (int arm = 0; arm < ring_arms; ++arm, code /= 3) {
      const std::optional<Vehicle>& vehicle = all[arm][code % 3];
      if (!vehicle) continue;
      const auto clear_of = [&](const Vehicle* other) {
        return other->goal.heading != vehicle->goal.heading || places_.apart(*vehicle, *other);
      };
      if (!std::ranges::all_of(placed, clear_of)) continue;
      placed.push_back(&*vehicle);
      routes[arm] = code % 3;
    }
    return routes;
  }

  /// Least is best. In order: the batch opens as it must, with its first journey and then a turn; no turn is made that
  /// has no share; no place is empty; the turns so far are near their shares, give or take chance.
  std::tuple<bool, bool, int, int, double> rank(const Routes& routes) {
    std::array<int, ring_turns> counts = turn_counts_;
    std::optional<int> opening;
    int unwanted = 0;
    int placed = 0;
    for (int arm = 0; arm < ring_arms; ++arm) {
      const std::optional<int> turn = routes[arm];
      if (!turn) continue;
      ++counts[*turn];
      ++placed;
      if (is_first_journey(arm)) continue;
      if (!opening) opening = turn;
      unwanted += turn_shares_[*turn] < 1e-6 ? 1 : 0;
    }
    double error = places_.route_random().uniform(0, 2);
    for (std::size_t turn = 0; turn < counts.size(); ++turn) {
      const double excess = counts[turn] - turn_shares_[turn] * (counts[0] + counts[1] + counts[2]);
      error += excess * excess;
    }
    const bool owes_turn = turn_counts_.front() + turn_counts_.back() == 0;
    return {is_first_journey(0) && !routes[0], owes_turn && opening.value_or(through_index) == through_index, unwanted,
            -placed, error};
  }

  void fill(Ring& ring) {
    const Candidates all = candidates(ring);
    Routes best = routes_for(all, 0);
    auto best_rank = rank(best);
    for (int code = 1; code < 3 * 3 * 3 * 3; ++code) {
      const Routes routes = routes_for(all, code);
      if (const auto ranked = rank(routes); ranked < best_rank) std::tie(best, best_rank) = std::tie(routes, ranked);
    }
    for (int arm = 0; arm < ring_arms && vehicles_.size() < limits::vehicles; ++arm) {
      const std::optional<int> turn = best[arm];
      if (!turn) continue;
      if (is_first_journey(arm) && ring.distance == batch_.nearest_start) has_first_journey_ = true;
      Vehicle vehicle = all[arm][*turn].value_or(Vehicle{});
      vehicle.id = places_.next_id(places_.leg_in_turn(arm));
      ++turn_counts_[*turn];
      ring.standing.push_back(vehicle);
      vehicles_.push_back(vehicle);
    }
  }

  BatchPlaces places_;
  const Batch& batch_;
  std::array<double, ring_turns> turn_shares_;
  std::array<int, ring_turns> turn_counts_{};
  std::vector<Vehicle> vehicles_;
  bool has_first_journey_ = false;
};

}  // namespace

bool suits_rings(const Scenario& scenario, const Road& road) {
  const Leg& first = road.legs().front();
  const auto alike = [&](const Leg& leg) {
    return leg.lanes_in == first.lanes_in && leg.lanes_out == first.lanes_in && leg.lane_width == first.lane_width;
  };
  const auto usual = [](const RoadMovement& movement) {
    return static_cast<int>(movement.turn) == (movement.to - movement.from + ring_arms) % ring_arms;
  };
  return scenario.demand.movements.empty() && scenario.intersection.connections.empty() &&
         road.legs().size() == ring_arms && std::ssize(road.movements()) == ring_arms * ring_turns &&
         std::ranges::all_of(road.legs(), alike) && std::ranges::all_of(road.movements(), usual);
}

BatchLayout lay_out_rings(const Scenario& scenario, const Batch& batch) { return RingBuilder(scenario, batch).build(); }

}  // namespace lanefree
