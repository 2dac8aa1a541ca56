#include "sim/planned_control.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/interrupt.hpp"
#include "base/parallel.hpp"
#include "base/stopwatch.hpp"
#include "io/plan_writer.hpp"
#include "lanefree/error.hpp"
#include "model/errors.hpp"
#include "model/plan_trace.hpp"
#include "sim/breakdowns.hpp"
#include "sim/driven_run.hpp"
#include "sim/simulator.hpp"
#include "verify/flow_judge.hpp"

namespace lanefree::flow {
namespace {

constexpr double planned_trace_step = 0.1;  // s

/// Takes one run's tracks to the verifier, the plan's file and the trace, and under errors to their vehicles.
class TrackTaker {
 public:
  TrackTaker(const Scenario& scenario, const Job& job)
      : scenario_(scenario), road_(scenario.intersection), job_(job), judge_(scenario) {
    outcome_.passages.resize(job.request.arrivals.size());
    if (!job.plan.empty()) plan_.emplace(job.plan, kerbs(scenario));
    if (job.record) outcome_.trace = Trace{.step = planned_trace_step, .crossing_time = trace_length(job)};
    if (has_errors(scenario.errors)) driven_.emplace(actual(), job);
  }

  void take(std::size_t index, const Track& track) {
    throw_if_interrupted();
    if (!outcome_.rejection.empty()) return;
    if (!answers(index, track)) {
      outcome_.rejection = fmt::format("the track of {} is not that of a vehicle still waiting", track.id);
      return;
    }
    judge_.add(track);
    outcome_.passages[index] = {track.times.front(), track.times.back()};
    store([&](PlanWriter& plan) { plan.add(track); });
    if (outcome_.trace) add_flow_track(*outcome_.trace, scenario_, track, job_.warm_up);
    if (track.controls.empty()) return;  // the verifier has rejected it
    if (driven_) driven_->add(index, track);
    if (job_.breakdowns > 0) recorded_.push_back({index, track});
  }

  Outcome finish() {
    const Verdict verdict = judge_.verdict();
    if (outcome_.rejection.empty() && !verdict.ok) outcome_.rejection = verdict.faults.at(0).message;
    outcome_.score = verdict.score;
    const bool any_track =
        std::ranges::any_of(outcome_.passages, [](const Passage& one) { return one.entered.has_value(); });
    if (!outcome_.rejection.empty() || !any_track) plan_.reset();
    store([](PlanWriter& plan) { plan.finish(); });
    outcome_.wrote_plan = plan_.has_value();
    if (outcome_.rejection.empty()) {
      if (driven_) outcome_.driven = driven_->finish();
      outcome_.breakdowns = sim::simulate_breakdowns(actual(), recorded_, job_);
    }
    return std::move(outcome_);
  }

 private:
  const Scenario& actual() const { return job_.actual != nullptr ? *job_.actual : scenario_; }

  /// A plan that grows too large is given up, and the run goes on: its tracks are verified all the same.
  void store(const std::function<void(PlanWriter&)>& write) {
    try {
      if (plan_) write(*plan_);
    } catch (const InputError& error) {
      plan_.reset();
      outcome_.notes.push_back(fmt::format("no plan is stored, as {}", error.what()));
    }
  }

  /// The verifier cannot know who arrived, or where each wanted to go.
  bool answers(std::size_t index, const Track& track) const {
    if (index >= outcome_.passages.size() || outcome_.passages[index].entered || track.times.empty()) return false;
    const Arrival& arrival = job_.request.arrivals[index];
    return track.way == road_.way_of(arrival.movement) && track.type == type_name(scenario_, arrival.type);
  }

  const Scenario& scenario_;
  Road road_;
  const Job& job_;
  FlowJudge judge_;
  std::optional<PlanWriter> plan_;
  std::optional<sim::DrivenRun> driven_;
  std::vector<sim::RecordedTrack> recorded_;
  Outcome outcome_;
};

class PlannedControl : public FlowControl {
 public:
  PlannedControl(const Scenario& scenario, FlowPlanner planner, double first_guess)
      : scenario_(scenario), planner_(std::move(planner)), first_guess_(first_guess) {}

  Traits traits() const override { return {.plans = true, .first_guess = first_guess_}; }

  std::vector<Outcome> run(const std::vector<Job>& jobs) override {
    std::vector<Outcome> outcomes(jobs.size());
    parallel_for(jobs.size(), [&](std::size_t k) { outcomes[k] = run_one(jobs[k]); });
    return outcomes;
  }

 private:
  Outcome run_one(const Job& job) const {
    const Stopwatch clock;
    TrackTaker taker(scenario_, job);
    PlannedFlow planned =
        planner_(job.request, [&](std::size_t index, const Track& track) { taker.take(index, track); });
    Outcome outcome = taker.finish();
    outcome.latencies = std::move(planned.latencies);
    outcome.wall_seconds = clock.seconds();
    return outcome;
  }

  const Scenario& scenario_;
  FlowPlanner planner_;
  double first_guess_;
};

}  // namespace

std::unique_ptr<FlowControl> planned_control(const Scenario& scenario, FlowPlanner planner, double first_guess) {
  return std::make_unique<PlannedControl>(scenario, std::move(planner), first_guess);
}

std::unique_ptr<FlowControl> looped_control(const Scenario& scenario, ZoneControllerFactory make, double first_guess) {
  const auto planner = [&scenario, make = std::move(make)](const FlowRequest& request, const TrackSink& sink) {
    return sim::simulate(scenario, request, *make(request.seed), sink);
  };
  return planned_control(scenario, planner, first_guess);
}

}  // namespace lanefree::flow
