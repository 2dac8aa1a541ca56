#pragma once

#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "plan/fast/violation.hpp"

namespace lanefree::fast {

using Conflicts = std::vector<std::pair<int, int>>;

/// A trajectory for every vehicle of a problem, and how badly each pair fits.
class Traffic {
 public:
  /// With `alone`, vehicles pass through each other, which gives the time that the slowest needs by itself.
  Traffic(std::shared_ptr<const Problem> problem, std::vector<Trajectory> paths, bool alone);

  const Problem& problem() const { return *problem_; }
  const std::shared_ptr<const Problem>& shared_problem() const { return problem_; }
  int size() const { return problem_->size(); }
  bool alone() const { return alone_; }
  const Trajectory& path(int vehicle) const { return paths_[vehicle]; }
  Violation violation(int first, int second) const { return violations_(first, second); }

  /// The pairs that do not hold; a vehicle paired with itself breaks a rule of its own.
  Conflicts conflicts() const;

  Violation total() const;

  /// Points the scene at these trajectories.
  void fill(Scene& scene) const;

  /// The weighted violation of everything that involves the vehicles: as it is, and as it would be with other paths.
  Violation involving(std::span<const int> vehicles, const Scene& scene) const;
  Violation involving(std::span<const int> vehicles, const Scene& scene, std::span<const Trajectory> paths) const;

  /// How much that cost would fall.
  float gain(std::span<const int> vehicles, const Scene& scene, std::span<const Trajectory> paths) const {
    return involving(vehicles, scene).cost - involving(vehicles, scene, paths).cost;
  }

  void replace(std::span<const int> vehicles, std::span<const Trajectory> paths);

 private:
  Violation measure(int first, const Trajectory& first_path, int second, const Trajectory& second_path) const;

  std::shared_ptr<const Problem> problem_;
  std::vector<Trajectory> paths_;
  bool alone_;
  PairTable<Violation> violations_;
};

/// Each vehicle on its track in `warm`, as usable_tracks gives it, or else on its shortest route.
Traffic guessed(std::shared_ptr<const Problem> problem, bool alone, const Plan& warm = {});

/// The same manoeuvres for another crossing time or grid. They will need repair.
Traffic retimed(const Traffic& traffic, std::shared_ptr<const Problem> problem);

}  // namespace lanefree::fast
