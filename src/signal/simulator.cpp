#include "signal/simulator.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <mutex>
#include <numeric>

#include "lanefree/error.hpp"
#include "signal/runner.hpp"
#include "signal/saturation.hpp"
#include "signal/signal_trace.hpp"
#include "signal/sumo/kept_files.hpp"

namespace lanefree {
namespace {

const Driver& driver_of(const Scenario& scenario, bool automated) {
  return automated ? scenario.drivers.automated : scenario.drivers.human;
}

signals::Queue queue_of(const Scenario& scenario, const VehicleType& type, bool automated, Turn turn) {
  return {scenario.intersection, scenario.safety, type, driver_of(scenario, automated), turn, scenario.signals.step};
}

Replication replication_of(const sumo::JobResult& result) {
  Replication replication{.crossing_time = sumo::crossing_time(result), .collisions = result.collisions};
  for (const sumo::TripResult& trip : result.trips) {
    ++(trip.finish_time ? replication.crossed : trip.entered ? replication.inside : replication.waiting);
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
  return fmt::format("{}{}-{:02}", control.policy == SignalPolicy::webster ? "webster" : "max-pressure",
                     control.automated ? "-cav" : "", vehicles);
}

std::vector<std::string> notes_on(const Scenario& scenario, const std::vector<signals::Entrant>& entrants) {
  std::vector<std::string> notes;
  if (!scenario.obstacles.empty()) {
    notes.emplace_back(
        "SUMO does not see the obstacles: under signals, vehicles keep to their lanes as if there were none.");
  }
  if (std::ranges::any_of(entrants, [](const signals::Entrant& entrant) { return entrant.type.min_speed > 0; })) {
    notes.emplace_back("Under signals, vehicles stop when they must, whatever their min_speed.");
  }
  return notes;
}

}  // namespace

struct SignalSimulator::Workers {
  explicit Workers(int count) : runner(count) {}

  /// Webster's plan rests on these, so they are the same whatever the run's seed.
  std::vector<double> headways(const Scenario& scenario, const std::vector<signals::Entrant>& entrants,
                               const SignalControl& control) {
    std::vector<double> seconds(entrants.size());
    if (control.policy != SignalPolicy::webster) return seconds;
    std::ranges::transform(entrants, seconds.begin(), [&](const signals::Entrant& entrant) {
      return meter.headway(runner, queue_of(scenario, entrant.type, control.automated, entrant.movement.turn));
    });
    return seconds;
  }

  std::mutex one_caller;
  signals::Runner runner;
  signals::SaturationMeter meter;
};

SignalSimulator::SignalSimulator(int workers) : workers_(std::make_unique<Workers>(workers)) {}

SignalSimulator::~SignalSimulator() = default;

SignalOutcome SignalSimulator::run(const Scenario& scenario, const SignalRequest& request) {
  if (scenario.vehicles.empty()) throw InputError("the scenario has no vehicles to run under signals");
  const std::scoped_lock lock(workers_->one_caller);
  signals::Runner& runner = workers_->runner;
  const auto entrants = signals::line_up(scenario, driver_of(scenario, request.control.automated));
  std::vector<signals::Draw> draws = runner.draw(
      scenario,
      {entrants, workers_->headways(scenario, entrants, request.control), request.control.policy, request.seed});
  const int record_every = request.record_trace ? signals::steps_per_sample(scenario.signals.step) : 0;
  if (draws.size() == 1) draws.front().job.record_every = record_every;
  std::vector<sumo::JobResult> results = runner.run(draws);

  SignalOutcome outcome{.notes = notes_on(scenario, entrants)};
  for (const sumo::JobResult& result : results) outcome.replications.push_back(replication_of(result));
  const std::size_t median = median_of(outcome.replications);
  outcome.replications.resize(scenario.signals.replications, outcome.replications.front());
  if (std::ranges::any_of(outcome.replications, [](const Replication& one) { return one.collisions > 0; })) {
    outcome.notes.emplace_back(
        "SUMO reported collisions in some runs under signals. Vehicles drove on, and the runs count.");
  }
  outcome.moved_starts = draws[median].moved_starts;

  // Running the median again costs less than recording them all.
  sumo::Job& job = draws[median].job;
  if (std::exchange(job.record_every, record_every) != record_every)
    results[median] = runner.run({draws[median]}).front();
  if (request.record_trace)
    outcome.trace = signals::signal_trace(scenario.intersection, entrants, job, results[median]);
  if (!request.keep_files.empty()) {
    sumo::keep_files(job, results[median], request.keep_files, file_name(request.control, entrants.size()));
  }
  return outcome;
}

double SignalSimulator::saturation_flow(const Scenario& scenario, bool automated, std::uint64_t seed) {
  const std::scoped_lock lock(workers_->one_caller);
  const auto headway = [&](const VehicleType& type) {
    signals::Queue queue = queue_of(scenario, type, automated, Turn::through);
    queue.seed = seed;
    return workers_->meter.headway(workers_->runner, queue);
  };
  if (scenario.vehicles.empty()) return 3600 / headway(scenario.types.begin()->second);
  double seconds = 0.0;
  for (const Vehicle& vehicle : scenario.vehicles) seconds += headway(scenario.types.at(vehicle.type));
  return 3600 * static_cast<double>(scenario.vehicles.size()) / seconds;
}

}  // namespace lanefree
