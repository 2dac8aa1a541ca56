#include "signal/runner.hpp"

#include <algorithm>
#include <cmath>

#include "base/parallel.hpp"
#include "signal/logic/max_pressure.hpp"
#include "signal/sumo/programs.hpp"
#include "signal/sumo/routes.hpp"

namespace lanefree::signals {
namespace {

bool is_random(const SignalSettings& settings, const std::vector<Entrant>& entrants) {
  return settings.random_start || std::ranges::any_of(entrants, [](const Entrant& entrant) {
           return entrant.driver.imperfection > 0 || entrant.driver.spread > 0;
         });
}

Opening opening_of(const Program& program, const Traffic& traffic, Random random) {
  if (!program.settings.random_start) return {max_pressure_phase(program.layout, traffic, 0)};
  return {static_cast<int>(random.index(program.layout.phases.size())), random.uniform()};
}

/// All of a job but its net.
Draw draw_one(const Scenario& scenario, const Experiment& experiment, const sumo::NetworkPlan& plan, Random random) {
  sumo::Job job{.trips = sumo::trips_of(scenario, experiment.entrants, experiment.headways),
                .program = {cross_layout(scenario.intersection, scenario.signals.split_phases), scenario.signals,
                            experiment.policy},
                .seed = static_cast<int>(random.next() >> 33U)};
  job.program.settings.step = std::round(scenario.signals.step * 1000) / 1000;  // SUMO's clock is in milliseconds
  const Traffic traffic = sumo::starting_traffic(job);
  job.program.opening = opening_of(job.program, traffic, random.fork());

  std::vector<Entrant> entrants = experiment.entrants;
  vary_drivers(entrants, random.fork());
  slow_to_safe_speeds(entrants, scenario, Controller(job.program, traffic).update(0.0, traffic));
  job.routes = sumo::routes_xml(scenario, plan, entrants);
  return {std::move(job), static_cast<int>(std::ranges::count_if(entrants, &Entrant::moved))};
}

}  // namespace

Runner::Runner(int workers) : pool_(workers > 0 ? workers : thread_count(0)), netconvert_(sumo::netconvert_program()) {}

std::vector<Draw> Runner::draw(const Scenario& scenario, const Experiment& experiment) {
  const sumo::NetworkPlan plan = sumo::plan_network(scenario, experiment.entrants);
  std::vector<Draw> draws(is_random(scenario.signals, experiment.entrants) ? scenario.signals.replications : 1);
  Random random(experiment.seed);
  for (Draw& one : draws) {
    one = draw_one(scenario, experiment, plan, random.fork());
    one.job.net = network(plan);
  }
  return draws;
}

std::vector<sumo::JobResult> Runner::run(const std::vector<Draw>& draws) {
  std::vector<sumo::Job> jobs(draws.size());
  std::ranges::transform(draws, jobs.begin(), &Draw::job);
  return pool_.run(jobs);
}

const std::string& Runner::network(const sumo::NetworkPlan& plan) {
  for (const auto& [known, net] : networks_) {
    if (known == plan) return net;
  }
  constexpr std::size_t most_kept = 256;
  if (networks_.size() == most_kept) networks_.erase(networks_.begin());
  return networks_.emplace_back(plan, sumo::build_network(plan, netconvert_)).second;
}

}  // namespace lanefree::signals
