#include "study/flow/group_capacity.hpp"

#include <algorithm>
#include <array>

#include "study/flow/growth.hpp"
#include "study/flow/manual.hpp"

namespace lanefree::flow {
namespace {

/// Multiples of the junction's capacity.
constexpr std::array deep_overloads = {3.0, 15.0};
constexpr RunSize deep_size{0.0, 150.0, 700.0};

GroupCapacity found_in(const Site& site, const RunSet& runs, double scale) {
  GroupCapacity capacity{scale};
  for (int movement = 0; movement < std::ssize(site.rates); ++movement) {
    capacity.timings.push_back(mean_timing(runs, movement));
  }
  return capacity;
}

}  // namespace

std::vector<GroupCapacity> group_capacities(Runner& runner, const CapacityFinding& finding) {
  const Site& site = runner.site();
  std::vector<GroupCapacity> capacities(site.groups.size());
  if (!finding.scale) return capacities;
  std::vector<double> most_served(capacities.size(), *finding.scale);
  const auto learn_from = [&](const RunSet& runs) {
    for (std::size_t k = 0; k < capacities.size() && !runs.empty(); ++k) {
      if (capacities[k].scale) continue;
      const LaneGroup& group = site.groups[k];
      most_served[k] = std::max(most_served[k], runs.front().spec.scale * (1 - growth(site, runs, {group})));
      if (surely_grows(site, runs, group)) capacities[k] = found_in(site, runs, most_served[k]);
    }
  };
  for (std::size_t k = 0; k < capacities.size(); ++k) {
    if (std::ranges::count(finding.critical, site.groups[k].movements, &LaneGroup::movements) == 0) continue;
    capacities[k] = found_in(site, finding.near, *finding.scale);
  }
  if (runner.options().quick) return capacities;
  learn_from(finding.far);
  for (const double overload : deep_overloads) {
    if (std::ranges::all_of(capacities, [](const GroupCapacity& one) { return one.scale.has_value(); })) break;
    const double scale = overload * *finding.scale;
    learn_from(runner.run(
        {{RunSpec::Arrivals::rush, scale, 0, runner.window(deep_size, scale * site.volume, finding.length)}}));
  }
  return capacities;
}

}  // namespace lanefree::flow
