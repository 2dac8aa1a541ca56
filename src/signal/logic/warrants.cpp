#include "signal/logic/warrants.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "model/connectors.hpp"

namespace lanefree::signals {
namespace {

/// A leg's turns across, and what they would give way to.
struct OpposedTurn {
  std::set<int> lanes;
  std::set<int> movements;
  std::set<int> opposing_lanes;
  std::set<int> opposing_movements;
  bool shares_lane = false;
};

OpposedTurn opposed_turn(const Junction& junction, int leg) {
  const std::vector<Leg>& legs = junction.road.legs();
  const int links = static_cast<int>(junction.links.size());
  OpposedTurn turn;
  for (int link = 0; link < links; ++link) {
    if (junction.movement_of(link).from != leg || !junction.turns_across(link)) continue;
    for (int other = 0; other < links; ++other) {
      const RoadMovement& movement = junction.movement_of(other);
      if (junction.turns_across(other)) continue;
      turn.shares_lane |= junction.lane_of(other) == junction.lane_of(link);
      if (!junction.conflicts[link][other] || !face_each_other(legs[leg], legs[movement.from])) continue;
      turn.lanes.insert(junction.lane_of(link));
      turn.movements.insert(junction.links[link].movement);
      if (movement.turn != Turn::through) continue;
      turn.opposing_lanes.insert(junction.lane_of(other));
      turn.opposing_movements.insert(junction.links[other].movement);
    }
  }
  return turn;
}

bool is_warranted(const OpposedTurn& turn, const std::vector<double>& volumes) {
  constexpr double heavy_turn = 240.0;                                    // veh/h
  constexpr std::array cross_products = {50'000.0, 90'000.0, 110'000.0};  // (veh/h)², against 1, 2 and more lanes
  const auto sum = [&](const std::set<int>& movements) {
    double total = 0.0;
    for (const int movement : movements) total += volumes[movement];
    return total;
  };
  const double turning = sum(turn.movements);
  const std::size_t lanes = std::clamp<std::size_t>(turn.opposing_lanes.size(), 1, cross_products.size());
  return turning >= heavy_turn || turning * sum(turn.opposing_movements) >= cross_products[lanes - 1];
}

/// Drivers cannot judge gaps from two lanes abreast, or across four.
bool may_be_permitted(const OpposedTurn& turn) { return turn.lanes.size() < 2 && turn.opposing_lanes.size() < 4; }

}  // namespace

std::vector<TurnPhasing> warranted_phasing(const Junction& junction, const std::vector<double>& volumes, bool split) {
  std::vector<TurnPhasing> phasing(junction.road.legs().size(), TurnPhasing::permitted);
  for (int leg = 0; leg < std::ssize(phasing); ++leg) {
    const OpposedTurn turn = opposed_turn(junction, leg);
    if (!may_be_permitted(turn) && !turn.lanes.empty()) {
      phasing[leg] = turn.shares_lane ? TurnPhasing::split : TurnPhasing::protected_only;
    } else if (is_warranted(turn, volumes) && (split || !turn.shares_lane)) {
      phasing[leg] = turn.shares_lane ? TurnPhasing::split : TurnPhasing::protected_permitted;
    }
  }
  return phasing;
}

std::vector<TurnPhasing> phasing_by_lanes(const Junction& junction) {
  std::vector<TurnPhasing> phasing(junction.road.legs().size(), TurnPhasing::permitted);
  for (int leg = 0; leg < std::ssize(phasing); ++leg) {
    const OpposedTurn turn = opposed_turn(junction, leg);
    if (turn.lanes.empty() || turn.shares_lane) continue;
    phasing[leg] = may_be_permitted(turn) ? TurnPhasing::protected_permitted : TurnPhasing::protected_only;
  }
  return phasing;
}

}  // namespace lanefree::signals
