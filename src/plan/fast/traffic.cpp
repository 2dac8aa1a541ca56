#include "plan/fast/traffic.hpp"

#include <algorithm>

#include "base/parallel.hpp"
#include "plan/fast/guesses.hpp"

namespace lanefree::fast {
namespace {

/// Calls `visit` once for each pair with a member in `vehicles`: (member, other vehicle, the other's member or -1).
template <typename Visit>
void for_pairs_involving(std::span<const int> vehicles, int size, Visit visit) {
  for (int other = 0; other < size; ++other) {
    const auto found = std::find(vehicles.begin(), vehicles.end(), other);
    const int other_member = found == vehicles.end() ? -1 : static_cast<int>(found - vehicles.begin());
    for (int member = std::max(other_member, 0); member < static_cast<int>(vehicles.size()); ++member) {
      visit(member, other, other_member);
    }
  }
}

}  // namespace

Traffic::Traffic(std::shared_ptr<const Problem> problem, std::vector<Trajectory> paths, bool alone)
    : problem_(std::move(problem)), paths_(std::move(paths)), alone_(alone), violations_(size(), {}) {
  for (int first = 0; first < size(); ++first) {
    for (int second = first; second < size(); ++second) {
      violations_.set(first, second, measure(first, paths_[first], second, paths_[second]));
    }
  }
}

Violation Traffic::measure(int first, const Trajectory& first_path, int second, const Trajectory& second_path) const {
  if (first == second) return own_violation(*problem_, first, first_path);
  return alone_ ? Violation{} : pair_violation(*problem_, first_path, second_path);
}

Conflicts Traffic::conflicts() const {
  Conflicts pairs;
  for (int first = 0; first < size(); ++first) {
    for (int second = first; second < size(); ++second) {
      if (!violations_(first, second).holds) pairs.emplace_back(first, second);
    }
  }
  return pairs;
}

Violation Traffic::total() const {
  Violation sum;
  for (int first = 0; first < size(); ++first) {
    for (int second = first; second < size(); ++second) sum.add(violations_(first, second));
  }
  return sum;
}

void Traffic::fill(Scene& scene) const {
  scene.paths.clear();
  if (alone_) return;
  for (const Trajectory& path : paths_) scene.paths.push_back(&path);
}

Violation Traffic::involving(std::span<const int> vehicles, const Scene& scene) const {
  Violation sum;
  for_pairs_involving(vehicles, size(), [&](int member, int other, int) {
    sum.add(violations_(vehicles[member], other), scene.weight(vehicles[member], other));
  });
  return sum;
}

Violation Traffic::involving(std::span<const int> vehicles, const Scene& scene,
                             std::span<const Trajectory> paths) const {
  Violation sum;
  for_pairs_involving(vehicles, size(), [&](int member, int other, int other_member) {
    sum.add(measure(vehicles[member], paths[member], other, other_member >= 0 ? paths[other_member] : paths_[other]),
            scene.weight(vehicles[member], other));
  });
  return sum;
}

void Traffic::replace(std::span<const int> vehicles, std::span<const Trajectory> paths) {
  for (std::size_t member = 0; member < vehicles.size(); ++member) paths_[vehicles[member]] = paths[member];
  for_pairs_involving(vehicles, size(), [&](int member, int other, int) {
    violations_.set(vehicles[member], other, measure(vehicles[member], paths[member], other, paths_[other]));
  });
}

Traffic guessed(std::shared_ptr<const Problem> problem, bool alone, const Plan& warm) {
  std::vector<Trajectory> paths(problem->size());
  parallel_for(paths.size(), [&](std::size_t i) {
    if (i < warm.vehicles.size() && !warm.vehicles[i].times.empty()) {
      guess_from_track(*problem, static_cast<int>(i), warm.vehicles[i], paths[i]);
    } else {
      guess_from_route(*problem, static_cast<int>(i), paths[i]);
    }
  });
  return {std::move(problem), std::move(paths), alone};
}

Traffic retimed(const Traffic& traffic, std::shared_ptr<const Problem> problem) {
  std::vector<Trajectory> paths(traffic.size());
  parallel_for(paths.size(), [&](std::size_t index) {
    const auto vehicle = static_cast<int>(index);
    guess_from_trajectory(*problem, vehicle, traffic.path(vehicle), paths[vehicle]);
  });
  return {std::move(problem), std::move(paths), traffic.alone()};
}

}  // namespace lanefree::fast
