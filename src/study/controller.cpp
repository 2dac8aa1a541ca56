#include "study/controller.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/interrupt.hpp"
#include "base/parallel.hpp"
#include "lanefree/error.hpp"
#include "model/dynamics.hpp"
#include "signal/simulator.hpp"
#include "study/statistics.hpp"

namespace lanefree {
namespace {

struct NamedSignal {
  std::string_view name;
  SignalControl control;
};

constexpr std::array<NamedSignal, 4> named_signals = {{{"max-pressure", {SignalPolicy::max_pressure, false}},
                                                       {"webster", {SignalPolicy::webster, false}},
                                                       {"max-pressure-cav", {SignalPolicy::max_pressure, true}},
                                                       {"webster-cav", {SignalPolicy::webster, true}}}};

constexpr std::string_view without_signals = "`capacity` and `sweep` run without signals given --controls lane-free.";

class LaneFreeController : public Controller {
 public:
  explicit LaneFreeController(const StudyOptions& study)
      : options_{.solver = study.solver, .seed = study.seed, .threads = study.threads, .effort = study.effort} {}

  Crossing cross(const Scenario& batch) override {
    PlanSummary planned = plan_crossing(batch, options_);
    Crossing crossing{.figures = {.solo_time = planned.solo_time}, .notes = std::move(planned.notes)};
    if (planned.plan) {
      adopt_plan(crossing, *planned.plan, planned.score);
      options_.warm_start = std::move(planned.plan);  // leaves the planner only the next batch's new vehicles to fit
    }
    return crossing;
  }

 private:
  PlanOptions options_;
};

/// The SUMO workers that all signal controls share. After a failure they are started afresh.
class SharedSimulator {
 public:
  explicit SharedSimulator(int workers) : workers_(workers), simulator_(std::make_unique<SignalSimulator>(workers)) {}

  template <class Work>
  auto use(const Work& work) {
    if (!simulator_) simulator_ = std::make_unique<SignalSimulator>(workers_);
    try {
      return work(*simulator_);
    } catch (const EnvironmentError&) {
      simulator_.reset();
      throw;
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}\n{}", error.what(), without_signals));
    }
  }

 private:
  int workers_;
  std::unique_ptr<SignalSimulator> simulator_;
};

class SumoController : public Controller {
 public:
  SumoController(std::shared_ptr<SharedSimulator> simulator, SignalRequest request)
      : simulator_(std::move(simulator)), request_(std::move(request)) {}

  Crossing cross(const Scenario& batch) override {
    SignalOutcome outcome = simulator_->use([&](SignalSimulator& sumo) { return sumo.run(batch, request_); });
    Runs runs{.moved_starts = outcome.moved_starts};
    for (const Replication& replication : outcome.replications) {
      runs.crossing_times.push_back(replication.crossing_time);
      runs.collisions += replication.collisions;
    }
    return {.figures = figures_of_runs(std::move(runs), time_bound(batch)),
            .trace = std::move(outcome.trace),
            .notes = std::move(outcome.notes)};
  }

  std::optional<double> saturation_flow(const Scenario& scenario) override {
    return simulator_->use([&](SignalSimulator& sumo) {
      return sumo.saturation_flow(scenario, request_.control.automated, request_.seed);
    });
  }

 private:
  std::shared_ptr<SharedSimulator> simulator_;
  SignalRequest request_;
};

std::shared_ptr<SharedSimulator> simulator_if_needed(const StudyOptions& options) {
  if (std::ranges::all_of(options.controls, [](const std::string& name) { return name == lane_free_name; })) return {};
  try {
    return std::make_shared<SharedSimulator>(thread_count(options.threads));
  } catch (const EnvironmentError& error) {
    throw_if_interrupted();
    throw EnvironmentError(fmt::format("{}\n{}", error.what(), without_signals));
  }
}

}  // namespace

void adopt_plan(Crossing& crossing, Plan plan, const Score& score) {
  crossing.figures.crossing_time = plan.crossing_time;
  crossing.figures.score = score;
  crossing.plan = std::move(plan);
}

std::vector<std::string> control_names() {
  std::vector<std::string> names = {std::string(lane_free_name)};
  for (const NamedSignal& named : named_signals) names.emplace_back(named.name);
  return names;
}

ControllerFactory real_controllers(const StudyOptions& options) {
  return [options, simulator = simulator_if_needed(options)](
             const std::string& name, const std::filesystem::path& folder) -> std::unique_ptr<Controller> {
    const auto* named = std::ranges::find(named_signals, name, &NamedSignal::name);
    if (named == named_signals.end()) return std::make_unique<LaneFreeController>(options);
    return std::make_unique<SumoController>(simulator,
                                            SignalRequest{.control = named->control,
                                                          .seed = options.seed,
                                                          .record_trace = true,
                                                          .keep_files = folder.empty() ? folder : folder / "sumo"});
  };
}

}  // namespace lanefree
