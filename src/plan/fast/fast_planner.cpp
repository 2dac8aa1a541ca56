#include "plan/fast/fast_planner.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/interrupt.hpp"
#include "base/parallel.hpp"
#include "base/stopwatch.hpp"
#include "plan/fast/knob.hpp"
#include "plan/fast/smoothing.hpp"
#include "plan/fast/solo.hpp"
#include "plan/fast/steering.hpp"
#include "plan/fast/time_search.hpp"

namespace lanefree::fast {
namespace {

int sketch_steps(double duration) {
  return std::clamp(whole_lanes(static_cast<int>(duration / KNOB(h,0.15))), (int)KNOB(steps,40), 96);
}

/// For the search. A coarse grid overstates the room that a body sweeps, which the slack gives back.
Resolution sketch(double duration) {
  return {.steps = sketch_steps(duration), .buffer = KNOB(buf,0.0F), .slack = KNOB(slack,0.06F), .goal_tolerance = KNOB(gtol,0.02F)};
}

/// For plans. The goal's tolerance is a twentieth of the verifier's, which is for numerical error and not for gain.
Resolution finish(double duration) {
  return {.steps = (int)(KNOB(fmul,2) * sketch_steps(duration)), .buffer = KNOB(fbuf,0.015F), .slack = 0.0F, .goal_tolerance = 0.005F};
}

/// The work for the main search, which at an effort of 1 takes less time than the crossing for up to 30 vehicles.
double search_budget(const Scenario& scenario, const PlanOptions& options) {
  const auto count = static_cast<double>(scenario.vehicles.size());
  const double size = count < 20 ? count / 20 : std::clamp(count / 30, 1.0, 3.0);
  return KNOB(budget,70000) * size * size * options.effort;
}

class Planner {
 public:
  Planner(const Scenario& scenario, const PlanOptions& options)
      : scenario_(scenario), options_(options), search_(scenario, options.seed, must_stop_) {}

  PlanSummary run();

 private:
  bool out_of_time();
  void search(double floor);
  std::optional<Traffic> realise(const Traffic& sketched, Resolution resolution, double longest);
  void publish(const Traffic& traffic);
  void offer(Plan plan);

  const Scenario& scenario_;
  const PlanOptions& options_;
  Stopwatch clock_;
  double time_share_ = 1.0;  // of the limit, by which the present stage has to end
  std::function<bool()> must_stop_ = [this] { return out_of_time(); };
  TimeSearch search_;
  PlanSummary summary_;
};

bool Planner::out_of_time() {
  throw_if_interrupted();
  const bool late = options_.time_limit && clock_.seconds() > time_share_ * *options_.time_limit;
  summary_.hit_time_limit = summary_.hit_time_limit || late;
  return late;
}

void Planner::publish(const Traffic& traffic) {
  const Problem& problem = traffic.problem();
  if (summary_.plan && summary_.plan->crossing_time < problem.duration) return;
  Plan plan = {problem.duration, std::vector<Track>(problem.size())};
  parallel_for(plan.vehicles.size(), [&](std::size_t i) {
    plan.vehicles[i] = steer_along(problem.agents[i], traffic.path(static_cast<int>(i)), problem.duration);
    plan.vehicles[i].id = scenario_.vehicles[i].id;
  });
  const Verdict verdict = verify(scenario_, plan);
  if (!verdict.ok) {
    summary_.notes.push_back(fmt::format("The verifier rejected a plan of {:.3f} s: {}", plan.crossing_time, verdict.faults.front().message));
    return;
  }
  summary_.plan = std::move(plan);
  summary_.score = verdict.score;
  if (!summary_.first_plan_seconds) summary_.first_plan_seconds = clock_.seconds();
}

std::optional<Traffic> Planner::realise(const Traffic& sketched, Resolution resolution, double longest) {
  return search_.lengthen(search_.at(sketched, sketched.problem().duration, resolution), KNOB(rgrow,0.004), longest, KNOB(rpat,15) * sketched.size());
}

void Planner::search(double floor) {
  const auto count = static_cast<std::int64_t>(scenario_.vehicles.size());
  const double longest = longest_crossing(floor);
  const double budget = search_budget(scenario_, options_);
  const Resolution fine = finish(floor);
  auto sketched = search_.lengthen(guessed(std::make_shared<Problem>(scenario_, floor, sketch(floor)), false), KNOB(g0,0.05), longest, KNOB(pat0,20) * count);
  auto best = sketched ? realise(*sketched, fine, longest) : std::nullopt;
  if (!best) return;
  publish(*best);

  time_share_ = 0.7;
  const double first_time = sketched->problem().duration;
  search_.squeeze(*sketched, floor, std::llround(budget));
  time_share_ = 0.9;
  if (sketched->problem().duration < first_time) {
    if (auto faster = realise(*sketched, fine, best->problem().duration)) best = std::move(faster);
  }
  search_.shorten(*best, floor, std::llround(KNOB(fbudget,0.1) * budget));
  time_share_ = 0.95;
  smooth(*best, must_stop_);
  publish(*best);
  if (KNOB(log,0)) printf("work %ld\n", search_.work());
}

PlanSummary Planner::run() {
  const double bound = time_bound(scenario_);
  Traffic alone = guessed(std::make_shared<Problem>(scenario_, bound * 1.0001, sketch(bound)), true);
  auto solo = search_.lengthen(std::move(alone), 0.02, longest_crossing(bound), 60);
  if (solo) solo = realise(*solo, finish(solo->problem().duration), longest_crossing(bound));
  if (solo) {
    summary_.solo_time = least_solo_time(scenario_, *solo, options_.seed, must_stop_);
    if (KNOB(log,0)) printf("solo %f at %f\n", *summary_.solo_time, clock_.seconds());
    search(*summary_.solo_time);
  }
  summary_.seconds = clock_.seconds();
  return summary_;
}

}  // namespace

PlanSummary solve(const Scenario& scenario, const PlanOptions& options) { return Planner(scenario, options).run(); }

}  // namespace lanefree::fast
