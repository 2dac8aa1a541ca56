#include "signal/simulator.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <limits>
#include <numeric>
#include <variant>

#include "base/invariant.hpp"
#include "lanefree/error.hpp"
#include "signal/calibration.hpp"
#include "signal/flow_job.hpp"
#include "signal/flow_result.hpp"
#include "signal/notes.hpp"
#include "signal/roundabout_flow.hpp"
#include "signal/signal_trace.hpp"
#include "signal/sumo/kept_files.hpp"

namespace lanefree {
namespace {

Replication replication_of(const sumo::JobResult& result) {
  Replication replication{.crossing_time = sumo::crossing_time(result), .collisions = result.collisions};
  for (const sumo::TripResult& trip : result.trips) {
    ++(trip.finish_time ? replication.crossed : trip.entry_time ? replication.inside : replication.waiting);
  }
  return replication;
}

/// The lower median, with gridlock as the longest time of all.
std::size_t median_of(const std::vector<Replication>& replications) {
  std::vector<std::size_t> order(replications.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t index) {
    return replications[index].crossing_time.value_or(std::numeric_limits<double>::infinity());
  });
  return order[(order.size() - 1) / 2];
}

std::string file_name(const SignalControl& control, std::size_t vehicles) {
  constexpr std::array policies = {"webster", "max-pressure", "all-way-stop", "fixed-time", "actuated"};
  return fmt::format("{}{}-{:02}", policies.at(static_cast<int>(control.policy)),
                     control.drivers == RoadUserKind::automated ? "-cav" : "", vehicles);
}

std::set<std::string> types_of(const std::vector<Vehicle>& vehicles) {
  std::set<std::string> types;
  for (const Vehicle& vehicle : vehicles) types.insert(vehicle.type);
  return types;
}

}  // namespace

struct SignalSimulator::Workers {
  explicit Workers(int count) : runner(count) {}

  /// Webster's plan and the pressures rest on these, so they are the same whatever the run's seed.
  std::vector<double> headways(const Scenario& scenario, const std::vector<signals::Entrant>& entrants,
                               SignalPolicy policy) {
    std::vector<double> seconds(entrants.size());
    if (policy != SignalPolicy::webster && policy != SignalPolicy::max_pressure) return seconds;
    std::ranges::transform(entrants, seconds.begin(), [&](const signals::Entrant& entrant) {
      return meter.discharge(scenario, {entrant.type, entrant.driver, entrant.link}).headway;
    });
    return seconds;
  }

  signals::RoundaboutFlow roundabout_flow(const Scenario& scenario, RoadUserKind drivers) {
    return {scenario, roundabouts.get(scenario, [&] { return signals::roundabout_for(scenario); }),
            signals::calibrated_driver(meter, scenario, drivers, true)};
  }

  signals::Memo<Scenario, signals::Roundabout> roundabouts;
  signals::Runner runner;
  signals::SaturationMeter meter{runner};
};

SignalSimulator::SignalSimulator(int workers) : workers_(std::make_unique<Workers>(workers)) {}

SignalSimulator::~SignalSimulator() = default;

SignalOutcome SignalSimulator::run(const Scenario& scenario, const SignalRequest& request) {
  if (scenario.vehicles.empty()) throw InputError("the scenario has no vehicles to run under signals");
  signals::Runner& runner = workers_->runner;
  const SignalPolicy policy = request.control.policy;
  LANEFREE_INVARIANT(policy != SignalPolicy::two_way_stop && policy != SignalPolicy::roundabout);
  const auto junction = runner.junction(scenario, types_of(scenario.vehicles), {policy});
  const Driver driver = signals::calibrated_driver(workers_->meter, scenario, request.control.drivers, false);
  const auto entrants = signals::line_up(scenario, *junction, driver);
  std::vector<signals::Draw> draws = runner.draw(
      scenario, *junction, {entrants, workers_->headways(scenario, entrants, policy), policy, request.seed});
  const int record_every = request.record_trace ? signals::steps_per_sample(scenario.signals.step) : 0;
  if (draws.size() == 1) draws.front().job.recording.every = record_every;
  std::vector<sumo::JobResult> results = runner.run(draws);

  SignalOutcome outcome;
  for (const sumo::JobResult& result : results) outcome.replications.push_back(replication_of(result));
  const std::size_t median = median_of(outcome.replications);
  outcome.replications.resize(scenario.signals.replications, outcome.replications.front());
  outcome.notes = signals::notes_on(scenario, *junction, policy, driver);
  if (std::ranges::max(outcome.replications, {}, &Replication::collisions).collisions > 0) {
    outcome.notes.emplace_back("Vehicles collided in some runs in SUMO. They drove on, and the runs count.");
  }
  outcome.moved_starts = draws[median].moved_starts;

  // Running the median again costs less than recording them all.
  sumo::Job& job = draws[median].job;
  if (std::exchange(job.recording.every, record_every) != record_every) {
    results[median] = runner.run(std::vector{job}).front();
  }
  if (request.record_trace) outcome.trace = signals::batch_trace(*junction, entrants, job, results[median]);
  if (!request.keep_files.empty()) {
    sumo::keep_files(job, results[median], request.keep_files, file_name(request.control, entrants.size()));
  }
  return outcome;
}

std::vector<SimulatedFlow> SignalSimulator::run_flows(const Scenario& scenario,
                                                      const std::vector<SimulatedFlowRequest>& requests) {
  std::vector<std::variant<signals::FlowSetup, signals::RoundaboutFlow>> setups;
  std::vector<sumo::Job> jobs;
  for (const SimulatedFlowRequest& request : requests) {
    if (request.policy == SignalPolicy::roundabout) {
      signals::RoundaboutFlow ring = workers_->roundabout_flow(scenario, request.drivers);
      jobs.push_back(ring.job(request));
      setups.emplace_back(std::move(ring));
    } else {
      signals::FlowSetup setup = signals::set_up_flow(workers_->runner, workers_->meter, scenario, request);
      jobs.push_back(signals::flow_job(workers_->runner, scenario, setup, request));
      setups.emplace_back(std::move(setup));
    }
  }
  const std::vector<sumo::JobResult> results = workers_->runner.run(jobs);
  std::vector<SimulatedFlow> flows(requests.size());
  for (std::size_t index = 0; index < flows.size(); ++index) {
    const auto* ring = std::get_if<signals::RoundaboutFlow>(&setups[index]);
    flows[index] = ring != nullptr ? ring->read(requests[index], jobs[index], results[index])
                                   : signals::read_flow(scenario, std::get<signals::FlowSetup>(setups[index]),
                                                        requests[index], jobs[index], results[index]);
  }
  return flows;
}

signals::FlowSetup SignalSimulator::design_signal(const Scenario& scenario, const SimulatedFlowRequest& request) {
  return signals::set_up_flow(workers_->runner, workers_->meter, scenario, request);
}

double SignalSimulator::saturation_flow(const Scenario& scenario, RoadUserKind drivers, std::uint64_t seed) {
  const Driver driver = signals::calibrated_driver(workers_->meter, scenario, drivers, false);
  const auto headway = [&](const VehicleType& type) {
    return workers_->meter.discharge(scenario, {.type = type, .driver = driver, .seed = seed}).headway;
  };
  if (scenario.vehicles.empty()) return 3600 / headway(signals::standard_type(scenario));
  double seconds = 0.0;
  for (const Vehicle& vehicle : scenario.vehicles) seconds += headway(scenario.types.at(vehicle.type));
  return 3600 * static_cast<double>(scenario.vehicles.size()) / seconds;
}

}  // namespace lanefree
