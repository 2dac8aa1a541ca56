#pragma once

#include <array>
#include <set>
#include <vector>

#include "lanefree/plan.hpp"
#include "plan/dual/bodies.hpp"

namespace lanefree::dual {

/// One set of dual distance constraints. With two times, one direction must part the bodies at both, so that they
/// cannot pass through each other in between.
struct Separation {
  int vehicle = 0;
  int other = 0;               ///< a later body of the scene
  std::vector<double> shares;  ///< one or two times, as shares of the crossing time
  Point axis;                  ///< the guess for the direction
  double padding = 0.0;        ///< m on top of the margin, for how far the paths bow towards each other in between
};

/// Where the program looks, besides the ends of each vehicle's control intervals.
struct Grid {
  std::vector<Separation> separations;
  std::vector<std::set<double>> limit_shares;  ///< by vehicle: more times at which its limits must hold
  bool overlapping = false;                    ///< the draft has bodies well inside each other
};

/// Every vehicle against every other body, at each inner node of an even grid.
Grid published_grid(const Scene& scene, const Plan& draft, int intervals);

/// Fits grids to drafts: spans of time wherever two bodies come near, halved where they come close. It remembers the
/// spans that it halved and the nodes that it added, so that a fault once cured does not come back.
class Refiner {
 public:
  Refiner(const Scene& scene, double crossing_time, int intervals);

  /// Leaves out bodies that stay more than `reach` m beyond their margin. Halves a span that wastes, or whose paths
  /// bow by, more than `precision` m.
  Grid fit(const Plan& draft, double reach, double precision);

 private:
  struct Pair;

  void cover(const Pair& pair, int first, int last, Grid& grid);
  void part_overlaps(const Pair& pair, std::size_t first_separation, Grid& grid) const;
  void watch_limits(int vehicle, const std::vector<State>& states);

  const Scene& scene_;
  int samples_ = 0;                      ///< steps of the finest grid; spans begin and end on it
  std::set<std::array<int, 4>> halved_;  ///< vehicle, other body, first and last sample
  std::vector<std::set<double>> limit_shares_;
};

}  // namespace lanefree::dual
