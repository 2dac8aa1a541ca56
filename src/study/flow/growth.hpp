#pragma once

#include <cmath>
#include <vector>

#include "study/flow/runner.hpp"

// How fast queues grow. Rates are weighted by a bell over the window, so that neither the moment in a signal's cycle at
// which the window opens nor the last of the warm-up sways them.
namespace lanefree::flow {

/// The share of the groups' traffic that adds to their queues: about 0 below capacity, and 1 in gridlock.
double growth(const Site& site, const Run& run, const std::vector<LaneGroup>& groups);

/// The mean over runs.
double growth(const Site& site, const RunSet& runs, const std::vector<LaneGroup>& groups);

/// A growth, with what chance may have added to it.
struct GrowthEstimate {
  double value = 0.0;
  double variance = 0.0;

  /// The value less so many standard errors.
  double less(double standard_errors) const { return value - standard_errors * std::sqrt(variance); }
};

/// Standard errors that tell a difference from chance. Over 2, as the worst of several groups is partly so by chance.
inline constexpr double sure_errors = 2.5;

/// Of the groups together, over one or more runs at one demand.
GrowthEstimate estimate_growth(const Site& site, const RunSet& runs, const std::vector<LaneGroup>& groups);

/// Whether the runs leave no doubt that the group's queue grows.
bool surely_grows(const Site& site, const RunSet& runs, const LaneGroup& group);

/// The group whose queue is surest to grow fastest, and the growing ones that the runs cannot tell from it. Taking only
/// the worst of several that are alike would mistake its bad luck for a lower capacity.
/// Each of `levels` holds one or more runs at one demand.
std::vector<LaneGroup> critical_groups(const Site& site, const std::vector<const RunSet*>& levels);

}  // namespace lanefree::flow
