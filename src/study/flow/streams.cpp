#include "study/flow/streams.hpp"

#include <algorithm>
#include <cmath>

#include "base/random.hpp"

namespace lanefree::flow {
namespace {

/// Evenly spaced arrivals, each moved to a random time in its block: Poisson arrivals, given their count in each.
std::vector<Arrival> balanced_arrivals(const Site& site, double scale, double duration, std::uint64_t seed) {
  constexpr double block_vehicles_per_lane = 30.0;
  Scenario even = site.scenario;
  even.demand.random_arrivals = false;
  const double block = 3600.0 * block_vehicles_per_lane * site.lanes / (scale * site.volume);
  std::vector<Arrival> arrivals = make_arrivals(even, site.road, scale, std::ceil(duration / block) * block, seed);
  if (site.scenario.demand.random_arrivals) {
    Random random(~seed);
    for (Arrival& arrival : arrivals) arrival.time = (std::floor(arrival.time / block) + random.uniform()) * block;
    std::ranges::stable_sort(arrivals, {}, &Arrival::time);
  }
  std::erase_if(arrivals, [&](const Arrival& arrival) { return arrival.time >= duration; });
  return arrivals;
}

}  // namespace

double rush_length(const Site& site, double scale) {
  constexpr double extra_vehicles_per_lane = 10.0;
  return 3600.0 * extra_vehicles_per_lane * site.lanes / (scale * site.volume);
}

std::vector<Arrival> rush_arrivals(const Site& site, double scale, double duration, std::uint64_t seed) {
  const double rush = std::min(rush_length(site, scale), duration);
  std::vector<Arrival> arrivals = balanced_arrivals(site, scale, duration + rush, seed);
  for (Arrival& arrival : arrivals) arrival.time -= std::min(arrival.time / 2, rush);
  return arrivals;
}

}  // namespace lanefree::flow
