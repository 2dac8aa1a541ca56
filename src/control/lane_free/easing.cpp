#include "control/lane_free/easing.hpp"

#include <algorithm>
#include <limits>

#include "plan/fast/optimiser.hpp"

namespace lanefree::lane_free {
namespace {

/// Those outside the group that overlap it and may be moved, the deepest first.
std::vector<int> blockers(const ControlZone& zone, const fast::Problem& problem,
                          const std::vector<fast::Trajectory>& paths, const std::vector<int>& group) {
  std::vector<std::pair<float, int>> ranked;
  for (int other = 0; other < std::ssize(zone.paths()); ++other) {
    if (!zone.is_held(other) || std::ranges::count(group, other) > 0) continue;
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

}  // namespace

bool ease_in(const ControlZone& zone, const fast::Problem& problem, std::vector<fast::Trajectory>& paths) {
  constexpr std::size_t largest_group = 5;
  constexpr int most_rounds = 3;
  constexpr float real_progress = 0.6F;  // of the cost, left after a round
  constexpr fast::Descent descent = {.most_steps = 5, .least_gain = 0.1F};
  fast::Scene scene;
  for (const fast::Trajectory& path : paths) scene.paths.push_back(&path);
  std::vector<int> group = {problem.size() - 1};
  float cost = std::numeric_limits<float>::infinity();
  for (int round = 0; round < most_rounds; ++round) {
    for (const int vehicle : blockers(zone, problem, paths, group)) {
      if (group.size() < largest_group) group.push_back(vehicle);
    }
    if (group.size() == 1) return false;
    std::vector<fast::Trajectory> moved;
    moved.reserve(group.size());
    for (const int member : group) moved.push_back(paths[member]);
    const fast::Violation left = fast::optimise({problem, scene, group}, moved, descent);
    for (std::size_t k = 0; k < group.size(); ++k) paths[group[k]] = std::move(moved[k]);
    if (left.holds) return true;
    if (!(left.cost < real_progress * cost)) return false;
    cost = left.cost;
  }
  return false;
}

}  // namespace lanefree::lane_free
