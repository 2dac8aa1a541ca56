#include "control/lane_free/easing.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "plan/fast/optimiser.hpp"

namespace lanefree::lane_free {
namespace {

/// Those outside the group that overlap it and may be moved, the deepest first.
std::vector<int> blockers(const fast::Problem& problem, const std::function<bool(int)>& may_move,
                          const std::vector<fast::Trajectory>& paths, const std::vector<int>& group) {
  std::vector<std::pair<float, int>> ranked;
  for (int other = 0; other < problem.size(); ++other) {
    if (std::ranges::count(group, other) > 0 || !may_move(other)) continue;
    float cost = 0.0F;
    for (const int member : group) cost += fast::pair_violation(problem, paths[member], paths[other]).cost;
    if (cost > 0) ranked.emplace_back(-cost, other);
  }
  std::ranges::sort(ranked);
  std::vector<int> vehicles;
  vehicles.reserve(ranked.size());
  for (const auto& [cost, vehicle] : ranked) vehicles.push_back(vehicle);
  return vehicles;
}

bool holds(const fast::Problem& problem, const std::vector<fast::Trajectory>& paths, int vehicle) {
  for (int other = 0; other < problem.size(); ++other) {
    if (other != vehicle && !fast::pair_violation(problem, paths[vehicle], paths[other]).holds) return false;
  }
  return fast::own_violation(problem, vehicle, paths[vehicle]).holds;
}

}  // namespace

bool ease_in(const fast::Problem& problem, const std::function<bool(int)>& may_move, double effort,
             std::vector<fast::Trajectory>& paths) {
  constexpr double usual_group = 14;  // a step's work grows with the cube of the group
  const auto largest_group =
      static_cast<std::size_t>(std::clamp<double>(usual_group * std::sqrt(effort), 2, fast::Group::largest));
  constexpr fast::Descent descent = {.most_steps = 2, .least_gain = 0.1F};  // short, so that the group keeps up
  // Most work goes on repairs that fail, so one is given up once it stalls or falls behind a geometric decline.
  constexpr float real_progress = 0.8F;  // of the cost, left after a round
  constexpr double first_limit = 10.0;   // m²
  constexpr double decline = 0.55;
  constexpr int most_rounds = 12;
  fast::Scene scene;
  for (const fast::Trajectory& path : paths) scene.paths.push_back(&path);
  std::vector<int> group = {problem.size() - 1};
  float cost = std::numeric_limits<float>::infinity();
  double limit = first_limit * effort;
  for (int round = 0; round < most_rounds; ++round, limit *= decline) {
    for (const int vehicle : blockers(problem, may_move, paths, group)) {
      if (group.size() < largest_group) group.push_back(vehicle);
    }
    if (round == 0 && group.size() == 1) return false;
    std::vector<fast::Trajectory> moved;
    moved.reserve(group.size());
    for (const int member : group) moved.push_back(paths[member]);
    const fast::Violation left = fast::optimise({problem, scene, group}, moved, descent);
    for (std::size_t k = 0; k < group.size(); ++k) paths[group[k]] = std::move(moved[k]);
    if (left.holds) return true;
    if (!(left.cost < real_progress * cost && left.cost < limit)) return false;
    cost = left.cost;
    std::erase_if(group, [&](int member) { return holds(problem, paths, member); });
    if (group.empty()) return true;
  }
  return false;
}

}  // namespace lanefree::lane_free
