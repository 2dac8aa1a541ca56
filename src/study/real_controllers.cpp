#include <fmt/core.h>

#include <algorithm>
#include <variant>

#include "base/interrupt.hpp"
#include "base/parallel.hpp"
#include "lanefree/error.hpp"
#include "model/dynamics.hpp"
#include "plan/lanes/batch.hpp"
#include "signal/simulator.hpp"
#include "study/baselines.hpp"
#include "study/controller.hpp"
#include "study/statistics.hpp"

namespace lanefree {
namespace {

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

class ReservationController : public Controller {
 public:
  ReservationController(std::string_view name, lanes::Policy policy) : name_(name), policy_(policy) {}

  Crossing cross(const Scenario& batch) override {
    if (!reserver_) reserver_.emplace(batch, policy_);
    lanes::ReservedBatch reserved = reserver_->cross(batch);
    Crossing crossing;
    if (!reserved.note.empty()) crossing.notes.push_back(fmt::format("{}: {}", name_, reserved.note));
    if (!reserved.plan) return crossing;
    adopt_plan(crossing, std::move(*reserved.plan), reserved.score);
    crossing.planned = std::move(reserved.planned);
    crossing.figures.moved_starts = reserved.moved_starts;
    return crossing;
  }

 private:
  std::string_view name_;
  lanes::Policy policy_;
  std::optional<lanes::BatchReserver> reserver_;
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
    if (!has_signal(request_.control)) return std::nullopt;
    return simulator_->use([&](SignalSimulator& sumo) {
      return sumo.saturation_flow(scenario, request_.control.automated, request_.seed);
    });
  }

 private:
  std::shared_ptr<SharedSimulator> simulator_;
  SignalRequest request_;
};

std::shared_ptr<SharedSimulator> simulator_if_needed(const StudyOptions& options) {
  if (!needs_sumo(options.controls)) return {};
  try {
    return std::make_shared<SharedSimulator>(thread_count(options.threads));
  } catch (const EnvironmentError& error) {
    throw_if_interrupted();
    throw EnvironmentError(fmt::format("{}\n{}", error.what(), without_signals));
  }
}

}  // namespace

ControllerFactory real_controllers(const StudyOptions& options) {
  return [options, simulator = simulator_if_needed(options)](
             const std::string& name, const std::filesystem::path& folder) -> std::unique_ptr<Controller> {
    const auto* baseline = std::ranges::find(baselines, name, &Baseline::name);
    if (baseline == baselines.end()) return std::make_unique<LaneFreeController>(options);
    if (const auto* policy = std::get_if<lanes::Policy>(&baseline->kind)) {
      return std::make_unique<ReservationController>(baseline->name, *policy);
    }
    return std::make_unique<SumoController>(simulator,
                                            SignalRequest{.control = std::get<SignalControl>(baseline->kind),
                                                          .seed = options.seed,
                                                          .record_trace = true,
                                                          .keep_files = folder.empty() ? folder : folder / "sumo"});
  };
}

}  // namespace lanefree
