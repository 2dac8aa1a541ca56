#include "plan/fast/solo.hpp"

#include <algorithm>
#include <utility>

namespace lanefree::fast {
namespace {

constexpr double precision = 4e-4;  // as a share of the time
constexpr double briefest = 1e-3;   // s; vehicles that stand at their goals would hold in any time at all

/// Drops the vehicles that hold, since they can no longer be the slowest.
Traffic stragglers(const Traffic& traffic, Scenario& scenario) {
  auto problem = std::make_shared<Problem>(traffic.problem());
  const std::vector<Vehicle> all = std::exchange(scenario.vehicles, {});
  std::vector<Trajectory> paths;
  problem->agents.clear();
  for (const auto& conflict : traffic.conflicts()) {
    scenario.vehicles.push_back(all[conflict.first]);
    problem->agents.push_back(traffic.problem().agents[conflict.first]);
    paths.push_back(traffic.path(conflict.first));
  }
  return {std::move(problem), std::move(paths), true};
}

}  // namespace

double least_solo_time(const Scenario& scenario, Traffic alone, std::uint64_t seed,
                       const std::function<bool()>& must_stop) {
  Scenario rest = scenario;
  double too_short = std::max(time_bound(scenario), briefest);
  double enough = alone.problem().duration;
  Repairer repairer(seed, must_stop);
  for (double cut = 0.005; enough - too_short > precision * enough && !must_stop(); cut *= 2) {
    const double duration = std::max(enough * (1 - cut), (too_short + enough) / 2);
    alone = retimed(alone, std::make_shared<Problem>(rest, duration, alone.problem().resolution));
    if (repairer.repair(alone, 60)) {
      enough = duration;
    } else {
      too_short = duration;
      alone = stragglers(alone, rest);
      repairer.forget();
    }
  }
  return enough;
}

}  // namespace lanefree::fast
