#include "plan/fast/solo.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "plan/fast/guesses.hpp"
#include "plan/fast/optimiser.hpp"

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

SoloRuns solo_runs(const Scenario& scenario, Traffic alone, std::uint64_t seed, const std::function<bool()>& must_stop,
                   LaneStarts& lanes) {
  std::vector<Trajectory> paths;
  paths.reserve(alone.size());
  for (int vehicle = 0; vehicle < alone.size(); ++vehicle) paths.push_back(alone.path(vehicle));
  std::vector<int> places(paths.size());  // of the rest, in the batch
  std::iota(places.begin(), places.end(), 0);
  Scenario rest = scenario;
  double too_short = std::max(time_bound(scenario), briefest);
  double enough = alone.problem().duration;
  Repairer repairer(seed, must_stop);
  for (double cut = 0.005; enough - too_short > precision * enough && !must_stop(); cut *= 2) {
    const double duration = std::max(enough * (1 - cut), (too_short + enough) / 2);
    alone = retimed(alone, std::make_shared<Problem>(rest, duration, alone.problem().resolution));
    const bool holds = lanes.repair(repairer, alone, 60);
    std::vector<int> behind;
    for (int vehicle = 0; vehicle < alone.size(); ++vehicle) {
      if (alone.violation(vehicle, vehicle).holds) {
        paths[places[vehicle]] = alone.path(vehicle);
      } else {
        behind.push_back(places[vehicle]);
      }
    }
    if (holds) {
      enough = duration;
    } else {
      too_short = duration;
      alone = stragglers(alone, rest);
      places = behind;
      repairer.forget();
    }
  }
  return {enough, std::move(paths)};
}

void fall_back_on(const SoloRuns& solo, Traffic& traffic) {
  const Problem& problem = traffic.problem();
  for (int vehicle = 0; vehicle < traffic.size(); ++vehicle) {
    const Violation now = traffic.violation(vehicle, vehicle);
    if (now.holds) continue;
    Trajectory path;
    guess_from_trajectory(problem, vehicle, solo.paths[vehicle], path);
    const Violation retimed =
        optimise({problem, {}, {&vehicle, 1}}, {&path, 1}, {.most_steps = 20, .least_gain = 0.01F});
    if (retimed.holds || retimed.cost < now.cost) traffic.replace({&vehicle, 1}, {&path, 1});
  }
}

}  // namespace lanefree::fast
