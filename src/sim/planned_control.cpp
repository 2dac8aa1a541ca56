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
#include "sim/people_trace.hpp"
#include "sim/simulator.hpp"
#include "verify/flow_judge.hpp"

namespace lanefree::flow {
namespace {

constexpr double planned_trace_step = 0.1;  // s

/// Takes one run's tracks to the verifier, the plan's file and the trace, and has them driven where there are
/// errors or people.
class TrackTaker {
 public:
  TrackTaker(const Scenario& scenario, const Job& job, bool mixed)
      : scenario_(scenario), road_(scenario.intersection), job_(job), mixed_(mixed), judge_(scenario) {
    outcome_.walks.resize(job.request.people.size());
    outcome_.passages.resize(job.request.arrivals.size());
    if (!job.plan.empty()) plan_.emplace(job.plan, kerbs(scenario));
    if (job.record) outcome_.trace = Trace{.step = planned_trace_step, .crossing_time = trace_length(job)};
    if (has_errors(scenario.errors) || has_pedestrians(scenario.demand) || mixed) driven_.emplace(actual(), job);
  }

  void take(std::size_t index, const Track& track) {
    throw_if_interrupted();
    if (!outcome_.rejection.empty()) return;
    if (!answers(index, track)) {
      outcome_.rejection = fmt::format("the track of {} is not that of a vehicle still waiting", track.id);
      return;
    }
    judge_.add(track);
    any_track_ = true;
    outcome_.passages[index] = {track.times.front(), track.times.back()};
    store([&](PlanWriter& plan) { plan.add(track); });
    if (outcome_.trace) {
      const std::size_t before = outcome_.trace->vehicles.size();
      add_flow_track(*outcome_.trace, scenario_, track, job_.warm_up);
      if (mixed_ && outcome_.trace->vehicles.size() > before)
        outcome_.trace->vehicles.back().kind = RoadUserKind::automated;
    }
    if (track.controls.empty()) return;  // the verifier has rejected it
    if (driven_) driven_->add(index, track);
    if (job_.breakdowns > 0 && !mixed_) recorded_.push_back({index, track});
  }

  void take_pedestrian(std::size_t index, const Walk& walk) {
    if (!outcome_.rejection.empty()) return;
    judge_.add(walk);
    outcome_.walks.at(index) = {walk.start, walk.end};
    store([&](PlanWriter& plan) { plan.add(walk); });
    if (outcome_.trace) add_walk(*outcome_.trace, walk, job_.request.people[index].time, job_.warm_up);
    if (driven_) driven_->add_person(walk.id, sim::walked_path(walk));
  }

  void take_driver(std::size_t index, const Passage& passage, DrivenPath path) {
    if (!outcome_.rejection.empty()) return;
    const Arrival& arrival = job_.request.arrivals[index];
    const std::string id = arrival_id(road_, arrival, index);
    outcome_.passages.at(index) = passage;
    if (outcome_.trace) sim::add_driver(*outcome_.trace, id, type_name(scenario_, arrival.type), path, job_.warm_up);
    if (driven_) driven_->add_person(id, std::move(path));
  }

  Outcome finish(PlannedFlow planned) {
    outcome_.latencies = std::move(planned.latencies);
    outcome_.gridlock = planned.gridlock;
    if (outcome_.trace) sim::add_signals(*outcome_.trace, planned, job_.warm_up);
    const Verdict verdict = judge_.verdict();
    if (outcome_.rejection.empty() && !verdict.ok) outcome_.rejection = verdict.faults.at(0).message;
    outcome_.score = verdict.score;
    if (!outcome_.rejection.empty() || !any_track_) plan_.reset();
    store([](PlanWriter& plan) { plan.finish(); });
    outcome_.wrote_plan = plan_.has_value();
    if (outcome_.rejection.empty()) {
      if (driven_) outcome_.driven = driven_->finish();
      if (!mixed_) outcome_.breakdowns = sim::simulate_breakdowns(actual(), recorded_, job_);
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
  bool mixed_;
  bool any_track_ = false;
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
    parallel_for(jobs.size(), [&](std::size_t k) { outcomes[k] = judged_run(scenario_, jobs[k], planner_, false); });
    return outcomes;
  }

 private:
  const Scenario& scenario_;
  FlowPlanner planner_;
  double first_guess_;
};

}  // namespace

Outcome judged_run(const Scenario& scenario, const Job& job, const FlowPlanner& planner, bool mixed) {
  const Stopwatch clock;
  TrackTaker taker(scenario, job, mixed);
  const PeopleSink people{[&](std::size_t index, const Walk& walk) { taker.take_pedestrian(index, walk); },
                          [&](std::size_t index, const Passage& passage, DrivenPath path) {
                            taker.take_driver(index, passage, std::move(path));
                          }};
  Outcome outcome = taker.finish(planner(
      job.request, [&](std::size_t index, const Track& track) { taker.take(index, track); }, people));
  outcome.wall_seconds = clock.seconds();
  return outcome;
}

std::unique_ptr<FlowControl> planned_control(const Scenario& scenario, FlowPlanner planner, double first_guess) {
  return std::make_unique<PlannedControl>(scenario, std::move(planner), first_guess);
}

std::unique_ptr<FlowControl> looped_control(const Scenario& scenario, ZoneControllerFactory make, double first_guess) {
  const auto planner = [&scenario, make = std::move(make)](const FlowRequest& request, const TrackSink& sink,
                                                           const PeopleSink& people) {
    return sim::simulate(scenario, request, *make(request.seed), sink, people);
  };
  return planned_control(scenario, planner, first_guess);
}

}  // namespace lanefree::flow
