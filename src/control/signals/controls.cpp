// Signals and the all-way stop, simulated in SUMO.
#include <fmt/core.h>

#include "control/entry.hpp"
#include "model/dynamics.hpp"
#include "model/phases.hpp"
#include "results/statistics.hpp"
#include "signal/flow_control.hpp"

namespace lanefree::signals {
namespace {

class SumoBatches : public BatchControl {
 public:
  SumoBatches(std::shared_ptr<SharedSimulator> sumo, SignalRequest request)
      : sumo_(std::move(sumo)), request_(std::move(request)) {}

  Crossing cross(const Scenario& batch) override {
    SignalOutcome outcome;
    in_sumo([&](SignalSimulator& sumo) { outcome = sumo.run(batch, request_); });
    Runs runs;
    for (const Replication& replication : outcome.replications) {
      runs.crossing_times.push_back(replication.crossing_time);
      runs.collisions += replication.collisions;
    }
    BatchResult figures = figures_of_runs(std::move(runs), time_bound(batch));
    figures.moved_starts = outcome.moved_starts;
    return {.figures = std::move(figures), .trace = std::move(outcome.trace), .notes = std::move(outcome.notes)};
  }

  std::optional<double> saturation_flow(const Scenario& scenario) override {
    std::optional<double> rate;
    if (!has_signal(request_.control.policy)) return rate;
    in_sumo(
        [&](SignalSimulator& sumo) { rate = sumo.saturation_flow(scenario, request_.control.drivers, request_.seed); });
    return rate;
  }

 private:
  void in_sumo(const std::function<void(SignalSimulator&)>& work) {
    try {
      sumo_->use(work);
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}\n{}", error.what(), batches_without_sumo));
    }
  }

  std::shared_ptr<SharedSimulator> sumo_;
  SignalRequest request_;
};

std::string timings_wanted(const std::string& control, const Scenario& scenario) {
  if (has_signal_timings(scenario.intersection)) return "";
  return fmt::format(
      "{} runs the junction's own signal timings, and this scenario has none. {}, in seconds, as in\n"
      "  [[phases]]\n  green = [\"S-N\", \"N-S\"]\n  green_time = 30\n"
      "or import the junction from a file that has its timings. The control webster works out timings of its own.",
      control,
      scenario.intersection.phases.empty() ? "List its [[phases]], each with a green_time"
                                           : "Give each of its [[phases]] a green_time");
}

ControlEntry in_sumo(ControlEntry entry, SignalControl control, int batch_place) {
  const bool automated = control.drivers == RoadUserKind::automated;
  const double first_guess = !has_signal(control.policy) ? 450.0 : automated ? 900.0 : 600.0;  // veh/h/lane
  entry.family = has_signal(control.policy) ? Family::signal : Family::priority;
  entry.sumo_drivers = control.drivers;
  entry.batch_place = batch_place;
  if (has_signal(control.policy)) entry.rung = automated ? Rung::automated_drivers : Rung::best_signal;
  if (runs_own_timings(control.policy)) {
    entry.rung = Rung::today;
    entry.objection = [name = entry.name](const Scenario& scenario) { return timings_wanted(name, scenario); };
  }
  entry.make_flow = [=](const Scenario& scenario, const ControlContext<FlowOptions>& context) {
    return std::make_unique<SimulatedControl>(scenario, context.sumo, control, first_guess);
  };
  entry.make_batch = [=](const ControlContext<StudyOptions>& context, const std::filesystem::path& folder) {
    return std::make_unique<SumoBatches>(context.sumo,
                                         SignalRequest{.control = control,
                                                       .seed = context.options.seed,
                                                       .record_trace = true,
                                                       .keep_files = folder.empty() ? folder : folder / "sumo"});
  };
  return entry;
}

}  // namespace

ControlEntries controls() {
  using enum SignalPolicy;
  constexpr RoadUserKind automated = RoadUserKind::automated;
  return {
      in_sumo({"max-pressure-cav", {}, "Max-pressure", "max-pressure with automated drivers", "#009e73"},
              {max_pressure, automated}, 3),
      in_sumo({"webster-cav", {}, "Webster", "Webster with automated drivers", "#cc79a7"}, {webster, automated}, 4),
      in_sumo({"max-pressure", {}, "Max-pressure", "max-pressure with human drivers", "#e69f00"}, {max_pressure}, 1),
      in_sumo({"webster", {}, "Webster", "Webster with human drivers", "#d55e00"}, {webster}, 2),
      in_sumo({"actuated", {}, "Today’s signal, actuated", "today’s signal when actuated", "#6f4c9b"}, {actuated}, 6),
      in_sumo({"fixed-time", {}, "Today’s signal, fixed-time", "today’s signal at fixed times", "#661100"},
              {fixed_time}, 5),
      in_sumo({"all-way-stop", {}, "All-way stop", "all-way stop with human drivers", "#8c8c8c"}, {all_way_stop}, 9)};
}

}  // namespace lanefree::signals
