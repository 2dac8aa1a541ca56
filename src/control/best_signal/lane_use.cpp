#include "control/best_signal/lane_use.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "geometry/vector.hpp"
#include "model/road_links.hpp"

namespace lanefree::best_signal {
namespace {

using signals::TurnPhasing;

/// The highest flow ratio of any lane that the movements from `begin` to `end` use, where drivers spread evenly.
double critical_ratio(const LaneUse& use, const std::vector<double>& ratios, std::size_t begin, std::size_t end) {
  double highest = 0.0;
  for (std::size_t first = begin; first < end; ++first) {
    double sum = 0.0;
    for (std::size_t last = first; last < end; ++last) {
      sum += ratios[last];
      highest = std::max(highest, sum / LaneRange{use[first].first, use[last].last}.count());
    }
  }
  return highest;
}

/// Less is better: whether the phasing is ruled out, the green that is needed, and then the lanes that are shared.
std::tuple<bool, double, int> cost_of(const LaneUse& use, const std::vector<ApproachMovement>& movements,
                                      TurnPhasing phasing) {
  constexpr double permitted_equivalent = 2.5;  // through cars for a turn that gives way to a moderate flow
  std::vector<double> ratios;
  std::size_t across = 0;  // the first movement that turns across
  int shared = 0;
  for (std::size_t index = 0; index < use.size(); ++index) {
    const bool gives_way = movements[index].turns_across && phasing == TurnPhasing::permitted;
    ratios.push_back(movements[index].flow_ratio * (gives_way ? permitted_equivalent : 1.0));
    if (!movements[index].turns_across) across = index + 1;
    if (index > 0 && use[index].first == use[index - 1].last) ++shared;
  }
  const double together = critical_ratio(use, ratios, 0, use.size());
  if (phasing == TurnPhasing::split || across == 0 || across == use.size()) return {false, together, shared};
  const bool is_dual = use[across].first < use.back().last;
  if (phasing == TurnPhasing::permitted) return {is_dual, together, shared};
  const bool shares_lane = use[across].first == use[across - 1].last;
  return {shares_lane || (is_dual && phasing == TurnPhasing::protected_permitted),
          critical_ratio(use, ratios, 0, across) + critical_ratio(use, ratios, across, use.size()), shared};
}

}  // namespace

std::vector<LaneUse> lane_uses(int lanes, const std::vector<ApproachMovement>& movements) {
  std::vector<LaneUse> uses(1);
  for (const ApproachMovement& movement : movements) {
    std::vector<LaneUse> longer;
    for (const LaneUse& use : uses) {
      const int free_lane = use.empty() ? 0 : use.back().last + 1;
      for (int first = std::max(free_lane - 1, 0); first <= free_lane; ++first) {
        for (int last = first; last < std::min(lanes, first + movement.receiving_lanes); ++last) {
          longer.emplace_back(use).push_back({first, last});
        }
      }
    }
    uses = std::move(longer);
  }
  std::erase_if(uses, [&](const LaneUse& use) { return use.empty() || use.back().last != lanes - 1; });
  return uses;
}

LaneUse balanced_lane_use(int lanes, const std::vector<ApproachMovement>& movements, TurnPhasing phasing) {
  const std::vector<LaneUse> uses = lane_uses(lanes, movements);
  if (uses.empty()) return {};
  return std::ranges::min(uses, {}, [&](const LaneUse& use) { return cost_of(use, movements, phasing); });
}

std::vector<Connection> connections_of(const Road& road, int movement, LaneRange lanes) {
  const RoadMovement& way = road.movements()[movement];
  const int spare = road.legs()[way.to].lanes_out - lanes.count();
  int first_out = is_far_side(road, way.turn) ? spare : 0;
  if (way.turn == Turn::through) {
    const Pose from = road.incoming(way.from, lanes.first, 0.0);
    const auto shift = [&](int lane) {
      const Pose to = road.outgoing(way.to, lane, 0.0);
      return std::abs(cross(direction(from.heading) + direction(to.heading), Point{to.x - from.x, to.y - from.y}));
    };
    constexpr double rounding = 1e-6;  // m, so that a tie goes the same way on every leg
    while (first_out < spare && shift(first_out + 1) < shift(first_out) - rounding) ++first_out;
  }
  std::vector<Connection> connections;
  connections.reserve(lanes.count());
  for (int lane = 0; lane < lanes.count(); ++lane) {
    connections.push_back({road.way_of(movement), lanes.first + lane, first_out + lane});
  }
  return connections;
}

}  // namespace lanefree::best_signal
