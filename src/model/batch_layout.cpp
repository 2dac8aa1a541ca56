#include "model/batch_layout.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <tuple>

#include "base/random.hpp"
#include "geometry/polygon.hpp"
#include "model/batch_recipe.hpp"
#include "model/cross.hpp"
#include "model/limits.hpp"

namespace lanefree {
namespace {

constexpr double layout_rounding = 1e-9;  // m
constexpr std::array<Turn, 3> batch_turns = {Turn::right, Turn::through, Turn::left};
constexpr int through_index = 1;

/// The four places, one on each arm, that share a row and a lane. Their goals share a row and a lane too, so a vehicle
/// can clash only with another of its ring.
struct Ring {
  double distance = 0.0;                     ///< m from the centre
  double depth = 0.0;                        ///< m, the longest vehicle that the row has room for
  double offset = 0.0;                       ///< m right of the centre line
  std::array<std::string, arm_count> types;  ///< empty where no type fits
  std::vector<Vehicle> standing;             ///< those already there
};

/// An index into batch_turns for each arm; none where the place stays empty.
using Routes = std::array<std::optional<int>, arm_count>;

Pose pose_on_arm(Arm arm, double distance, double offset, bool inbound) {
  const Point forward = (inbound ? -1.0 : 1.0) * outward(arm) + Point{};  // adding zero clears negative zeros
  const Point centre = distance * outward(arm) - offset * left_of(forward);
  const auto tidy = [](double metres) { return std::round(metres * 1e6) / 1e6; };
  return {tidy(centre.x), tidy(centre.y), std::atan2(forward.y, forward.x)};
}

Pose moved_left(const Pose& pose, double metres) {
  const Point left = left_of(direction(pose.heading));
  return {pose.x + metres * std::round(left.x), pose.y + metres * std::round(left.y), pose.heading};
}

class LayoutBuilder {
 public:
  LayoutBuilder(const Scenario& scenario, const Batch& batch)
      : scenario_(scenario),
        batch_(batch),
        kerbs_(kerbs(scenario)),
        type_shares_(type_shares(batch)),
        turn_shares_{batch.right_share, 1 - batch.left_share - batch.right_share, batch.left_share},
        route_random_(batch.seed),
        type_random_(route_random_.fork()) {}

  BatchLayout build() {
    std::vector<Ring> rings = single_file_rings();
    for (Ring& ring : rings) fill(ring);
    BatchLayout layout{vehicles_, {}};
    vehicles_.clear();
    for (Ring& ring : rings) make_room(ring);
    for (Ring& ring : rings) {
      ring.offset += quarter_lane();
      for (std::string& type : ring.types) type = draw_type(ring.depth);
      fill(ring);
    }
    layout.two_abreast = vehicles_;
    return layout;
  }

 private:
  double quarter_lane() const { return scenario_.intersection.lane_width / 4; }

  bool fits_abreast(const VehicleType& type) const {
    const double margin = std::max(scenario_.safety.vehicle_margin / 2, scenario_.safety.road_margin);
    return type.width / 2 + margin <= quarter_lane() + layout_rounding;
  }

  /// The type that lags its share most, give or take chance. Given a row's depth, one that can join it abreast.
  std::string draw_type(std::optional<double> depth) {
    std::string chosen;
    double greatest = 0.0;
    for (const auto& [name, share] : type_shares_) {
      const VehicleType& type = scenario_.types.at(name);
      if (depth && (type.length > *depth || !fits_abreast(type))) continue;
      const double lag = share * (types_drawn_ + 1) - type_counts_[name] + type_random_.uniform(0, 0.9);
      if (chosen.empty() || lag > greatest) std::tie(chosen, greatest) = std::tie(name, lag);
    }
    if (!chosen.empty()) {
      ++type_counts_[chosen];
      ++types_drawn_;
    }
    return chosen;
  }

  std::vector<Ring> single_file_rings() {
    const Intersection& road = scenario_.intersection;
    const double farthest = std::min(batch_.farthest_start, half_width(road) + road.arm_length);
    std::vector<Ring> rings;
    while (rings.size() * arm_count < limits::vehicles) {
      std::vector<Ring> row(road.lanes);
      double depth = 0.0;
      for (Ring& ring : row) {
        for (std::string& type : ring.types) {
          type = draw_type(std::nullopt);
          depth = std::max(depth, scenario_.types.at(type).length);
        }
      }
      const double distance =
          rings.empty() ? batch_.nearest_start : rings.back().distance + (rings.back().depth + depth) / 2 + batch_.gap;
      const double last_to_cross = batch_.journey_length - half_width(road) - depth / 2;
      if (distance > std::min(farthest, last_to_cross) + layout_rounding) break;
      for (int lane = 0; lane < road.lanes; ++lane) {
        rings.push_back({distance, depth, (lane + 0.5) * road.lane_width, row[lane].types, {}});
      }
    }
    return rings;
  }

  std::array<Point, 4> body(const Vehicle& vehicle, const Pose& pose) const {
    const VehicleType& type = scenario_.types.at(vehicle.type);
    return rectangle(pose, type.length, type.width);
  }

  bool on_road(const Vehicle& vehicle) const {
    return std::ranges::all_of(kerbs_, [&](const Polygon& kerb) {
      return std::min(signed_distance(body(vehicle, vehicle.start), kerb),
                      signed_distance(body(vehicle, vehicle.goal), kerb)) >= scenario_.safety.road_margin - 1e-5;
    });
  }

  bool apart(const Vehicle& a, const Vehicle& b) const {
    return std::min(signed_distance(body(a, a.start), body(b, b.start)),
                    signed_distance(body(a, a.goal), body(b, b.goal))) >= scenario_.safety.vehicle_margin - 1e-5;
  }

  /// Moves a ring's vehicles to the inner half of their lane, save those too wide for it.
  void make_room(Ring& ring) {
    for (Vehicle& vehicle : ring.standing) {
      Vehicle moved = vehicle;
      moved.start = moved_left(vehicle.start, quarter_lane());
      moved.goal = moved_left(vehicle.goal, quarter_lane());
      if (fits_abreast(scenario_.types.at(vehicle.type)) && on_road(moved)) vehicle = moved;
      vehicles_.push_back(vehicle);
    }
  }

  /// What could stand at each of a ring's places, for each turn.
  using Candidates = std::array<std::array<std::optional<Vehicle>, batch_turns.size()>, arm_count>;

  bool is_first_journey(int arm) const { return batch_.first_journey > 0 && vehicles_.empty() && arm == 0; }

  Candidates candidates(const Ring& ring) const {
    Candidates all;
    for (int place = 0; place < arm_count; ++place) {
      const auto arm = static_cast<Arm>(place);
      const double journey = is_first_journey(place) ? batch_.first_journey : batch_.journey_length;
      for (std::size_t turn = 0; turn < batch_turns.size() && !ring.types[place].empty(); ++turn) {
        if (is_first_journey(place) && turn != through_index) continue;
        const Vehicle vehicle{
            std::string(arm_letter(arm)), ring.types[place], pose_on_arm(arm, ring.distance, ring.offset, true),
            batch_.speed, pose_on_arm(exit_arm(arm, batch_turns[turn]), journey - ring.distance, ring.offset, false)};
        const auto clear_of = [&](const Vehicle& other) { return apart(vehicle, other); };
        if (on_road(vehicle) && std::ranges::all_of(ring.standing, clear_of)) all[place][turn] = vehicle;
      }
    }
    return all;
  }

  /// The routes that the base-3 digits of `code` ask for, less those whose goal an earlier arm has taken.
  Routes routes_for(const Candidates& all, int code) const {
    Routes routes;
    std::vector<const Vehicle*> placed;
    for (int arm = 0; arm < arm_count; ++arm, code /= 3) {
      const std::optional<Vehicle>& vehicle = all[arm][code % 3];
      if (!vehicle) continue;
      const auto clear_of = [&](const Vehicle* other) {
        return other->goal.heading != vehicle->goal.heading || apart(*vehicle, *other);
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
    std::array<int, batch_turns.size()> counts = turn_counts_;
    std::optional<int> opening;
    int unwanted = 0;
    int placed = 0;
    for (int arm = 0; arm < arm_count; ++arm) {
      const std::optional<int> turn = routes[arm];
      if (!turn) continue;
      ++counts[*turn];
      ++placed;
      if (is_first_journey(arm)) continue;
      if (!opening) opening = turn;
      unwanted += turn_shares_[*turn] < 1e-6 ? 1 : 0;
    }
    double error = route_random_.uniform(0, 2);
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
    for (int arm = 0; arm < arm_count && vehicles_.size() < limits::vehicles; ++arm) {
      const std::optional<int> turn = best[arm];
      if (!turn) continue;
      Vehicle vehicle = all[arm][*turn].value_or(Vehicle{});
      vehicle.id += std::to_string(++arm_counts_[arm]);
      ++turn_counts_[*turn];
      ring.standing.push_back(vehicle);
      vehicles_.push_back(vehicle);
    }
  }

  const Scenario& scenario_;
  const Batch& batch_;
  std::vector<Polygon> kerbs_;
  std::map<std::string, double> type_shares_;
  std::array<double, batch_turns.size()> turn_shares_;
  Random route_random_;
  Random type_random_;
  std::map<std::string, int> type_counts_;
  int types_drawn_ = 0;
  std::array<int, batch_turns.size()> turn_counts_{};
  std::array<int, arm_count> arm_counts_{};
  std::vector<Vehicle> vehicles_;
};

}  // namespace

BatchLayout lay_out(const Scenario& scenario, const Batch& batch) { return LayoutBuilder(scenario, batch).build(); }

}  // namespace lanefree
