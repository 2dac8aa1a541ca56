#include "control/best_signal/design.hpp"

#include <algorithm>

#include "control/best_signal/formulas.hpp"
#include "signal/flow_control.hpp"

namespace lanefree::best_signal {

Scenario on_intersection(Scenario scenario, Intersection intersection) {
  Demand& demand = scenario.demand;
  if (demand.movements.empty()) {  // then the volumes go by the lanes, which may change
    const Road road(scenario.intersection);
    const std::vector<double> shares = movement_shares(road, demand.left_share, demand.right_share);
    for (int movement = 0; movement < std::ssize(shares); ++movement) {
      demand.movements.push_back({road.way_of(movement), shares[movement] * demand.volume});
    }
  }
  scenario.intersection = std::move(intersection);
  return scenario;
}

std::vector<double> weighted(const Design& design, std::vector<double> volumes) {
  if (design.weights.size() != volumes.size()) return volumes;
  std::ranges::transform(volumes, design.weights, volumes.begin(), std::multiplies{});
  return volumes;
}

SignalSettings settings_at_capacity(const Design& design) {
  return design.cycle ? with_cycle(design.scenario.signals, *design.cycle) : design.scenario.signals;
}

std::vector<flow::Outcome> run_at_capacity(const Design& design, std::vector<flow::Job> jobs, RoadUserKind drivers,
                                           const std::shared_ptr<SharedSimulator>& sumo) {
  Scenario scenario = design.scenario;
  scenario.signals = settings_at_capacity(design);
  const Road road(scenario.intersection);
  std::vector<std::vector<Pedestrian>> people;
  people.reserve(jobs.size());
  for (flow::Job& job : jobs) {
    job.volumes = weighted(design, job.volumes);
    if (!job.request.people.empty()) continue;
    job.request.people = people.emplace_back(make_pedestrians(scenario, road, job.request.duration, job.request.seed));
  }
  return SimulatedControl(scenario, sumo, {design.policy, drivers}, 0.0).run(jobs);
}

std::vector<flow::Outcome> run_off_peak(const Design& design, const std::vector<flow::Job>& jobs, RoadUserKind drivers,
                                        const std::shared_ptr<SharedSimulator>& sumo) {
  Scenario scenario = design.scenario;
  scenario.signals.max_cycle = settings_at_capacity(design).max_cycle;
  return SimulatedControl(scenario, sumo, {design.policy, drivers}, 0.0).run(jobs);
}

}  // namespace lanefree::best_signal
