#include "import/tight_turns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "import/counts/survey.hpp"
#include "lanefree/error.hpp"
#include "model/arrivals.hpp"
#include "model/built_in_types.hpp"
#include "model/mix.hpp"
#include "plan/lanes/flow_routes.hpp"

namespace lanefree::import {
namespace {

constexpr std::array<const char*, 5> longest_first = {"articulated", "bus", "truck", "van", "car"};

/// veh/h by type, and then by Road::movements.
using VolumesByType = std::map<std::string, std::vector<double>>;

VolumesByType volumes_by_type(const Scenario& scenario, const Road& road) {
  const std::vector<double> rates = demand_rates(scenario, road);
  const auto shares = type_shares_by_movement(scenario.demand, road, rates);
  VolumesByType volumes;
  for (const char* type : longest_first) volumes[type].resize(rates.size());
  for (std::size_t i = 0; i < rates.size(); ++i) {
    for (const auto& [type, share] : shares[i]) {
      volumes[type].resize(rates.size());
      volumes[type][i] = share * rates[i] * scenario.demand.peak_hour_factor;
    }
  }
  return volumes;
}

void set_volumes_by_type(Demand& demand, const Road& road, const VolumesByType& volumes) {
  const auto total_of = [](const std::vector<double>& each) { return std::reduce(each.begin(), each.end()); };
  constexpr double least = 1e-3;  // veh/h
  double all = 0.0;
  for (const auto& [type, each] : volumes) all += total_of(each);
  demand.mix.clear();
  demand.movements_by_type.clear();
  for (const auto& [type, each] : volumes) {
    if (type == "car" || total_of(each) < least) continue;
    demand.mix[type] = std::floor(1e6 * total_of(each) / all) / 1e6;  // down, so that the shares never pass 1
    for (int i = 0; i < std::ssize(each); ++i) {
      if (each[i] >= least) demand.movements_by_type[type].push_back({road.way_of(i), std::round(1e3 * each[i]) / 1e3});
    }
  }
}

/// Tries the built-in types on the road's movements, each pair once.
class TurnTrials {
 public:
  explicit TurnTrials(const Scenario& scenario) : site_(scenario) {
    for (const BuiltInType& built_in : built_in_types()) site_.scenario.types.try_emplace(built_in.name, built_in.type);
    site_.scenario.safety.road_margin += 0.03;  // m; what has a way in lanes then has one under lane-free control too
  }

  /// The first in `longest_first`, from `type` on, that can make all of the movements.
  std::size_t fitting(std::size_t type, const std::vector<int>& movements) {
    const auto fails = [&](int movement) { return !can_make(type, movement); };
    while (type + 1 < longest_first.size() && std::ranges::any_of(movements, fails)) ++type;
    return type;
  }

 private:
  bool can_make(std::size_t type, int movement) {
    const auto [known, added] = known_.try_emplace({type, movement}, true);
    if (!added) return known->second;
    const auto& types = site_.scenario.types;
    try {
      lanes::flow_routes(site_, movement,
                         static_cast<int>(std::distance(types.begin(), types.find(longest_first.at(type)))));
    } catch (const InputError&) {
      known->second = false;
    }
    return known->second;
  }

  lanes::Roadway site_;
  std::map<std::pair<std::size_t, int>, bool> known_;
};

std::map<std::string, double> mix_for_batches(const Scenario& scenario, const Road& road, TurnTrials& trials,
                                              std::vector<std::string>& warnings) {
  const std::vector<double> rates = demand_rates(scenario, road);
  std::vector<int> used;
  for (int i = 0; i < std::ssize(rates); ++i) {
    if (rates[i] > 0) used.push_back(i);
  }
  std::map<std::string, double> mix;
  for (const auto& [type, share] : scenario.demand.mix) {
    const auto place = static_cast<std::size_t>(std::ranges::find(longest_first, type) - longest_first.begin());
    const std::string fits = place < longest_first.size() ? longest_first.at(trials.fitting(place, used)) : type;
    if (fits != "car") mix[fits] += share;
    if (fits == type) continue;
    warnings.push_back(
        fmt::format("batches have type {} in place of {}, which cannot make every movement", fits, type));
  }
  return mix;
}

}  // namespace

TightTurns shorten_on_tight_turns(Scenario& scenario) {
  if (scenario.demand.mix.empty()) return {};
  const Road road(scenario.intersection);
  TurnTrials trials(scenario);
  const VolumesByType counted = volumes_by_type(scenario, road);
  VolumesByType volumes = counted;
  TightTurns found;
  for (std::size_t type = 0; type < longest_first.size(); ++type) {
    const char* name = longest_first.at(type);
    std::vector<std::string> changes;
    for (int i = 0; i < std::ssize(road.movements()); ++i) {
      const double volume = counted.at(name)[i];
      const std::size_t fits = volume > 0 ? trials.fitting(type, {i}) : type;
      if (fits == type) continue;
      volumes[name][i] -= volume;
      volumes[longest_first.at(fits)][i] += volume;
      changes.push_back(fmt::format("{} ({} veh/h) as {}", road.movements()[i].name, counts::volume_text(volume),
                                    longest_first.at(fits)));
    }
    if (changes.empty()) continue;
    found.warnings.push_back(fmt::format(
        "type {} cannot clear the kerbs on some movements, even turning wide, so it runs there as a shorter type: {}",
        name, fmt::join(changes, ", ")));
  }
  if (!found.warnings.empty()) set_volumes_by_type(scenario.demand, road, volumes);
  found.batch_mix = mix_for_batches(scenario, road, trials, found.warnings);
  return found;
}

}  // namespace lanefree::import
