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
  const std::vector<Stage> stages = stages_of(program.layout);
  if (!program.settings.random_start) return {max_pressure_stage(program.layout, stages, traffic, 0)};
  return {static_cast<int>(random.index(stages.size())), random.uniform()};
}

/// All of a job but its net.
Draw draw_one(const Scenario& scenario, const Junction& junction, const Experiment& experiment, double road_length,
              Random random) {
  std::vector<Entrant> entrants = experiment.entrants;
  vary_drivers(entrants, random.fork());
  sumo::Job job{.trips = sumo::trips_of(junction, entrants, experiment.headways)};
  set_program(job, scenario, junction, experiment.policy, random);
  const Traffic traffic = sumo::starting_queues(job).traffic();
  slow_to_safe_speeds(entrants, junction, Controller(job.program, traffic).update(0.0, traffic), scenario.signals.step);
  job.routes = sumo::routes_xml(scenario, junction, entrants, road_length);
  return {std::move(job), static_cast<int>(std::ranges::count_if(entrants, &Entrant::moved))};
}

}  // namespace

SignalSettings on_sumo_clock(SignalSettings settings) {
  settings.step = std::round(settings.step * 1000) / 1000;
  return settings;
}

void set_program(sumo::Job& job, const Scenario& scenario, const Junction& junction, SignalPolicy policy,
                 Random& random) {
  job.program = {junction.layout, on_sumo_clock(scenario.signals), policy};
  job.geometry = junction.geometry;
  job.seed = sumo_seed(random);
  job.program.opening = opening_of(job.program, sumo::starting_queues(job).traffic(), random.fork());
}

Runner::Runner(int workers) : pool_(workers > 0 ? workers : thread_count(0)), netconvert_(sumo::netconvert_program()) {}

std::shared_ptr<const Junction> Runner::junction(const Scenario& scenario, const std::set<std::string>& types,
                                                 const Phasing& phasing) {
  Scenario shape{.intersection = scenario.intersection,
                 .sideslip_in_course = scenario.sideslip_in_course,
                 .safety = scenario.safety,
                 .types = scenario.types};
  std::erase_if(shape.types, [&](const auto& entry) { return !types.contains(entry.first); });
  Scenario timed = shape;
  timed.signals = scenario.signals;
  return junctions_.get({timed, phasing}, [&] {
    Junction unphased = unphased_.get(shape, [&] { return junction_for(shape); });
    return std::make_shared<const Junction>(with_phases(std::move(unphased), timed, phasing));
  });
}

std::string Runner::network(const sumo::NetworkPlan& plan) {
  return networks_.get(plan, [&] { return sumo::build_network(plan, netconvert_); });
}

std::vector<Draw> Runner::draw(const Scenario& scenario, const Junction& junction, const Experiment& experiment) {
  double reach = 0.0;
  for (const Entrant& entrant : experiment.entrants) {
    reach = std::max({reach, entrant.to_line + entrant.type.length, sumo::removal_position(junction, entrant)});
  }
  const sumo::NetworkPlan plan = sumo::plan_network(scenario, junction, experiment.policy, reach);
  std::vector<Draw> draws(is_random(scenario.signals, experiment.entrants) ? scenario.signals.replications : 1);
  const std::string net = network(plan);
  Random random(experiment.seed);
  for (Draw& one : draws) {
    one = draw_one(scenario, junction, experiment, plan.road_length, random.fork());
    one.job.net = net;
  }
  return draws;
}

std::vector<sumo::JobResult> Runner::run(const std::vector<Draw>& draws) {
  std::vector<sumo::Job> jobs(draws.size());
  std::ranges::transform(draws, jobs.begin(), &Draw::job);
  return pool_.run(jobs);
}

}  // namespace lanefree::signals
