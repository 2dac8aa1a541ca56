#include "study/flow/growth.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace lanefree::flow {
namespace {

/// veh/h that one vehicle at this time stands for. It is Hann's window, scaled so that a steady stream sums to its
/// rate.
double weight(const Window& window, std::optional<double> time) {
  if (!time || !window.holds(*time)) return 0.0;
  const double sine = std::sin(std::numbers::pi * (*time - window.start) / window.length);
  return 2 * 3600.0 * sine * sine / window.length;
}

bool in_group(const LaneGroup& group, const Arrival& arrival) {
  return std::ranges::count(group.movements, arrival.movement) > 0;
}

double at_least(const GrowthEstimate& estimate) { return estimate.less(sure_errors); }

/// The variance is that of vehicles whose delays are independent. It keeps a few on a minor road from seeming a trend.
GrowthEstimate group_growth(const Site& site, const Run& run, const LaneGroup& group) {
  const Window& window = run.spec.window;
  GrowthEstimate sum;
  for (std::size_t k = 0; k < run.arrivals.size(); ++k) {
    if (!in_group(group, run.arrivals[k])) continue;
    const double added = weight(window, site.due(run.arrivals[k])) - weight(window, run.outcome.passages[k].left);
    const double share = added / (run.spec.scale * group.volume);
    sum.value += share;
    sum.variance += share * share;
  }
  return sum;
}

/// The mean over runs. Its variance is the larger of what the vehicles and what the runs' spread give.
GrowthEstimate level_growth(const Site& site, const RunSet& runs, const LaneGroup& group) {
  const auto count = static_cast<double>(runs.size());
  GrowthEstimate mean;
  double squares = 0.0;
  for (const Run& run : runs) {
    const GrowthEstimate one = group_growth(site, run, group);
    mean.value += one.value / count;
    mean.variance += one.variance / (count * count);
    squares += one.value * one.value / count;
  }
  if (count > 1) mean.variance = std::max(mean.variance, (squares - mean.value * mean.value) / (count - 1));
  return mean;
}

}  // namespace

double growth(const Site& site, const Run& run, const std::vector<LaneGroup>& groups) {
  double added = 0.0;
  double volume = 0.0;
  for (const LaneGroup& group : groups) {
    added += group.volume * group_growth(site, run, group).value;
    volume += group.volume;
  }
  return added / volume;
}

double growth(const Site& site, const RunSet& runs, const std::vector<LaneGroup>& groups) {
  double sum = 0.0;
  for (const Run& run : runs) sum += growth(site, run, groups);
  return sum / static_cast<double>(runs.size());
}

GrowthEstimate estimate_growth(const Site& site, const RunSet& runs, const std::vector<LaneGroup>& groups) {
  LaneGroup pooled;
  for (const LaneGroup& group : groups) {
    pooled.movements.insert(pooled.movements.end(), group.movements.begin(), group.movements.end());
    pooled.volume += group.volume;
  }
  return level_growth(site, runs, pooled);
}

bool surely_grows(const Site& site, const RunSet& runs, const LaneGroup& group) {
  return at_least(level_growth(site, runs, group)) > 0.0;
}

std::vector<LaneGroup> critical_groups(const Site& site, const std::vector<const RunSet*>& levels) {
  std::vector<GrowthEstimate> sums(site.groups.size());
  for (std::size_t k = 0; k < sums.size(); ++k) {
    for (const RunSet* runs : levels) {
      const GrowthEstimate level = level_growth(site, *runs, site.groups[k]);
      sums[k].value += level.value;
      sums[k].variance += level.variance;
    }
  }
  const GrowthEstimate& leader = *std::ranges::max_element(sums, {}, at_least);
  std::vector<LaneGroup> critical;
  for (std::size_t k = 0; k < sums.size(); ++k) {
    const bool grows = sums[k].value > std::sqrt(sums[k].variance) && sums[k].value > leader.value / 4;
    const bool alike = leader.value - sums[k].value <= sure_errors * std::sqrt(leader.variance + sums[k].variance);
    if (&sums[k] == &leader || (grows && alike)) critical.push_back(site.groups[k]);
  }
  return critical;
}

}  // namespace lanefree::flow
