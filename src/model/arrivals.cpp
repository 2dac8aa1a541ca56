#include "model/arrivals.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/random.hpp"
#include "model/check.hpp"
#include "model/key_error.hpp"
#include "model/mix.hpp"
#include "model/road_check.hpp"

namespace lanefree {
namespace {

/// Seeded by the legs' names, so that a stream stays the same when the road is turned or another movement is banned.
Random movement_random(std::uint64_t seed, const Way& way) {
  Random random(seed);
  for (const unsigned char letter : way_name(way)) random = Random(random.next() + letter);
  return random.fork();
}

/// By each type's place in `scenario.types`, the shares up to and with its own.
std::vector<double> cumulative_shares(const Scenario& scenario, const std::map<std::string, double>& shares) {
  for (const auto& [name, share] : shares) check_type_name(scenario, "demand.mix", name);
  std::vector<double> sums;
  double sum = 0.0;
  for (const auto& [name, type] : scenario.types) {
    sum += shares.contains(name) ? shares.at(name) : 0.0;
    sums.push_back(sum);
  }
  return sums;
}

}  // namespace

const std::string& type_name(const Scenario& scenario, int type) {
  return std::next(scenario.types.begin(), type)->first;
}

const VehicleType& type_at(const Scenario& scenario, int type) {
  return std::next(scenario.types.begin(), type)->second;
}

std::string arrival_id(const Road& road, const Arrival& arrival, std::size_t index) {
  return fmt::format("{}-{}", road.movements()[arrival.movement].name, index);
}

std::vector<double> movement_shares(const Road& road, double left_share, double right_share) {
  const std::vector<RoadMovement>& movements = road.movements();
  std::vector<double> shares;
  std::vector<double> leg_sums(road.legs().size());
  for (const RoadMovement& movement : movements) {
    const double turning = movement.turn == Turn::left ? left_share : right_share;
    const double share = movement.turn == Turn::through ? 1 - left_share - right_share : turning;
    const auto alike = std::ranges::count_if(movements, [&](const RoadMovement& other) {
      return other.from == movement.from && other.turn == movement.turn;
    });
    shares.push_back(share < 1e-6 ? 0.0 : share / alike);
    leg_sums[movement.from] += shares.back();
  }
  for (std::size_t i = 0; i < shares.size(); ++i) {
    if (shares[i] > 0) shares[i] *= road.legs()[movements[i].from].lanes_in / leg_sums[movements[i].from];
  }
  const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
  for (double& share : shares) share = total > 0 ? share / total : 0.0;
  return shares;
}

std::vector<double> demand_rates(const Scenario& scenario, const Road& road) {
  const Demand& demand = scenario.demand;
  std::vector<double> rates(road.movements().size());
  if (demand.movements.empty()) {
    rates = movement_shares(road, demand.left_share, demand.right_share);
    for (double& rate : rates) rate *= demand.volume;
  }
  for (const MovementVolume& given : demand.movements) {
    if (given.volume == 0) continue;
    rates[required_movement(road, "demand.movements." + way_name(given.way), given.way)] += given.volume;
  }
  for (double& rate : rates) rate /= demand.peak_hour_factor;
  return rates;
}

std::vector<TrafficClass> traffic_classes(const Scenario& scenario, const Road& road) {
  const std::vector<double> rates = demand_rates(scenario, road);
  const auto shares = type_shares_by_movement(scenario.demand, road, rates);
  std::vector<TrafficClass> classes;
  for (int movement = 0; movement < std::ssize(rates); ++movement) {
    for (int type = 0; type < std::ssize(scenario.types) && rates[movement] > 0; ++type) {
      const auto share = shares[movement].find(type_name(scenario, type));
      if (share != shares[movement].end() && share->second > 0) classes.push_back({movement, type});
    }
  }
  return classes;
}

std::vector<Arrival> make_arrivals(const Scenario& scenario, const Road& road, double scale, double duration,
                                   std::uint64_t seed) {
  const std::vector<double> rates = demand_rates(scenario, road);
  const auto shares = type_shares_by_movement(scenario.demand, road, rates);
  std::vector<Arrival> arrivals;
  for (int movement = 0; movement < std::ssize(rates); ++movement) {
    if (!(rates[movement] * scale > 0)) continue;
    const std::vector<double> sums = cumulative_shares(scenario, shares[movement]);
    const double headway = 3600 / (rates[movement] * scale);
    Random random = movement_random(seed, road.way_of(movement));
    Random types = random.fork();
    const bool even = !scenario.demand.random_arrivals;
    double headways = even ? random.uniform() - 1 : 0.0;
    while (true) {
      headways += even ? 1.0 : -std::log1p(-random.uniform());
      if (!(headways * headway < duration)) break;
      const auto type = std::upper_bound(sums.begin(), sums.end(), types.uniform(0, sums.back())) - sums.begin();
      arrivals.push_back({headways * headway, movement, static_cast<int>(type)});
    }
  }
  std::ranges::stable_sort(arrivals, {}, &Arrival::time);
  return arrivals;
}

}  // namespace lanefree
