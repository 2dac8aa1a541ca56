#include "flow/streams.hpp"

#include <algorithm>
#include <cmath>

#include "base/random.hpp"
#include "model/gates.hpp"

namespace lanefree::flow {
namespace {

/// Evenly spaced arrivals, each moved to a random time in its block: Poisson arrivals, given their count in each.
std::vector<Arrival> balanced_arrivals(const Junction& junction, const std::vector<double>& rates, double duration,
                                       std::uint64_t seed) {
  constexpr double block_vehicles_per_lane = 30.0;
  Scenario even = junction.scenario;
  even.demand.random_arrivals = false;
  even.demand.peak_hour_factor = 1.0;
  even.demand.movements.clear();
  double volume = 0.0;
  for (std::size_t movement = 0; movement < rates.size(); ++movement) {
    even.demand.movements.push_back({junction.road.way_of(static_cast<int>(movement)), rates[movement]});
    volume += rates[movement];
  }
  const double block = 3600.0 * block_vehicles_per_lane * junction.lanes / volume;
  std::vector<Arrival> arrivals = make_arrivals(even, junction.road, 1.0, std::ceil(duration / block) * block, seed);
  if (junction.scenario.demand.random_arrivals) {
    Random random(~seed);
    for (Arrival& arrival : arrivals) arrival.time = (std::floor(arrival.time / block) + random.uniform()) * block;
    std::ranges::stable_sort(arrivals, {}, &Arrival::time);
  }
  std::erase_if(arrivals, [&](const Arrival& arrival) { return arrival.time >= duration; });
  return arrivals;
}

}  // namespace

double rush_length(const Junction& junction, double scale) {
  constexpr double extra_vehicles_per_lane = 10.0;
  return 3600.0 * extra_vehicles_per_lane * junction.lanes / (scale * junction.volume);
}

std::vector<Arrival> rush_arrivals(const Junction& junction, double scale, double duration, std::uint64_t seed) {
  std::vector<double> rates = junction.rates;
  for (double& rate : rates) rate *= scale;
  const double rush = std::min(rush_length(junction, scale), duration);
  std::vector<Arrival> arrivals = balanced_arrivals(junction, rates, duration + rush, seed);
  for (Arrival& arrival : arrivals) arrival.time -= std::min(arrival.time / 2, rush);
  return arrivals;
}

double flood_volume(const Junction& junction, const LaneGroup& group) {
  constexpr double excess = 1.1;
  const Scenario& scenario = junction.scenario;
  const Leg& leg = junction.road.legs()[junction.road.movements()[group.movements.front()].from];
  double most = 0.0;  // veh/h/lane
  for (const auto& [name, type] : scenario.types) {
    const GatePass pass{0.0, road_speed(scenario, leg, type), type.length, type.max_deceleration};
    most = std::max(most, 3600.0 / earliest_pass(scenario, pass, pass));
  }
  return excess * most * group.lanes;
}

std::vector<Arrival> flood_arrivals(const Junction& junction, const LaneGroup& group, double duration,
                                    std::uint64_t seed) {
  std::vector<double> rates = junction.rates;
  for (const int movement : group.movements) rates[movement] *= flood_volume(junction, group) / group.volume;
  return balanced_arrivals(junction, rates, duration, seed);
}

}  // namespace lanefree::flow
