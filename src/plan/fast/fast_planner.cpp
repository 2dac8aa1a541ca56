#include "plan/fast/fast_planner.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/interrupt.hpp"
#include "base/parallel.hpp"
#include "base/stopwatch.hpp"
#include "plan/fast/insertion.hpp"
#include "plan/fast/settings.hpp"
#include "plan/fast/smoothing.hpp"
#include "plan/fast/solo.hpp"
#include "plan/fast/steering.hpp"
#include "plan/fast/time_search.hpp"
#include "plan/offer.hpp"
#include "verify/warm_start.hpp"

namespace lanefree::fast {
namespace {

/// Up to this many vehicles do better from plain guesses, which keep to their own sides, than from insertion.
constexpr std::size_t largest_loose_batch = 32;

class Planner {
 public:
  Planner(const Scenario& scenario, const PlanOptions& options)
      : scenario_(scenario), options_(options), lanes_(scenario), search_(scenario, options.seed, must_stop_, lanes_) {}

  PlanSummary run();

 private:
  bool warm() const { return !warm_.vehicles.empty(); }
  bool out_of_time();
  std::optional<SoloRuns> find_floor();
  Traffic first_sketch(const SoloRuns& solo);
  void find_plan(const SoloRuns& solo);
  void improve(Traffic sketch, Traffic best, double floor);
  bool realise(Traffic& traffic, double longest);
  void explain_failure(const Traffic& traffic);
  void publish(const Traffic& traffic);
  Verdict offer(Plan plan);

  const Scenario& scenario_;
  const PlanOptions& options_;
  Stopwatch clock_;
  double time_share_ = 1.0;  // of the limit, by which the present stage has to end
  std::function<bool()> must_stop_ = [this] { return out_of_time(); };
  LaneStarts lanes_;
  TimeSearch search_;
  Plan warm_;  // without vehicles if there is nothing to start from
  PlanSummary summary_;
};

bool Planner::out_of_time() {
  throw_if_interrupted();
  const bool late = options_.time_limit && clock_.seconds() > time_share_ * *options_.time_limit;
  summary_.hit_time_limit = summary_.hit_time_limit || late;
  return late;
}

Verdict Planner::offer(Plan plan) {
  const double time = plan.crossing_time;
  Verdict verdict = offer_plan(scenario_, std::move(plan), clock_, summary_);
  if (verdict.ok && options_.on_progress) options_.on_progress(fmt::format("A plan of {:.3f} s holds.", time));
  return verdict;
}

void Planner::publish(const Traffic& traffic) {
  const Problem& problem = traffic.problem();
  if (summary_.plan && summary_.plan->crossing_time < problem.duration) return;
  Plan plan = {problem.duration, std::vector<Track>(problem.size())};
  parallel_for(plan.vehicles.size(), [&](std::size_t i) {
    plan.vehicles[i] = steer_along(problem.agents[i], traffic.path(static_cast<int>(i)), problem.duration);
    plan.vehicles[i].id = scenario_.vehicles[i].id;
  });
  const Verdict verdict = offer(std::move(plan));
  if (verdict.ok) return;
  const std::string note =
      fmt::format("The verifier rejected a plan of {:.3f} s: {}.", problem.duration, verdict.faults.front().message);
  if (std::ranges::count(summary_.notes, note) == 0) summary_.notes.push_back(note);
}

void Planner::explain_failure(const Traffic& traffic) {
  if (summary_.plan) return;
  const auto conflicts = traffic.conflicts();
  if (summary_.hit_time_limit || conflicts.empty()) {
    summary_.notes.emplace_back("The time limit came before the first plan.");
    return;
  }
  const auto [first, second] = *std::ranges::max_element(
      conflicts, {}, [&](const auto& pair) { return traffic.violation(pair.first, pair.second).cost; });
  const std::string& id = scenario_.vehicles[first].id;
  const std::string obstacle = first != second
                                   ? fmt::format("{} and {} could not be kept apart", id, scenario_.vehicles[second].id)
                                   : fmt::format("{} found no way to its goal within its limits and the kerbs{}", id,
                                                 traffic.alone() ? ", even alone on the road" : "");
  summary_.notes.push_back(fmt::format("With up to {:.1f} s to cross, {}.", traffic.problem().duration, obstacle));
}

/// Turns a sketch into traffic that keeps the real margins.
bool Planner::realise(Traffic& traffic, double longest) {
  const double duration = traffic.problem().duration;
  traffic = search_.at(traffic, duration, plan_resolution(scenario_, duration));
  return search_.lengthen(traffic, 0.004, longest, 15 * traffic.size() + 60);
}

std::optional<SoloRuns> Planner::find_floor() {
  const double bound = std::max(time_bound(scenario_), 0.1);
  Traffic alone = guessed(std::make_shared<Problem>(scenario_, bound * 1.0001, sketch_resolution(bound)), true);
  if (search_.lengthen(alone, 0.03, longest_crossing(bound), 60) && realise(alone, longest_crossing(bound))) {
    return solo_runs(scenario_, alone, options_.seed, must_stop_, lanes_);
  }
  explain_failure(alone);
  return std::nullopt;
}

Traffic Planner::first_sketch(const SoloRuns& solo) {
  const double floor = solo.duration;
  const bool crowd = !warm() && scenario_.vehicles.size() > largest_loose_batch;
  const double duration = warm() ? std::max(floor, warm_.crossing_time) : floor * (crowd ? 1.2 : 1.02);
  Traffic sketch = guessed(std::make_shared<Problem>(scenario_, duration, sketch_resolution(duration)), false, warm_);
  if (lanes_.needed(duration)) {
    lanes_.rescue(sketch);
    fall_back_on(solo, sketch);
  }
  return crowd ? insert_in_turn(sketch, options_.seed) : sketch;
}

void Planner::find_plan(const SoloRuns& solo) {
  Traffic sketch = first_sketch(solo);
  const double longest = longest_crossing(sketch.problem().duration);
  // A warm start is near the best time already, so it is worth more patience and smaller steps.
  const std::int64_t patience =
      std::max<std::int64_t>(20 * sketch.size(), search_budget(sketch.size(), options_.effort) / (warm() ? 25 : 80));
  if (!search_.lengthen(sketch, warm() ? 0.02 : 0.05, longest, patience)) return explain_failure(sketch);
  Traffic best = sketch;
  if (!realise(best, longest)) return explain_failure(best);
  publish(best);
  improve(std::move(sketch), std::move(best), solo.duration);
}

void Planner::improve(Traffic sketch, Traffic best, double floor) {
  // What a warm start's own search found need not be paid for again.
  const std::int64_t budget = search_budget(sketch.size(), options_.effort * (warm() ? 0.6 : 1.0));
  time_share_ = 0.7;
  const double first_duration = sketch.problem().duration;
  search_.squeeze(sketch, floor, std::max(budget - search_.work(), budget / 2));
  time_share_ = 0.9;
  if (sketch.problem().duration < first_duration && realise(sketch, best.problem().duration)) best = std::move(sketch);
  search_.shorten(best, floor, budget / 10);
  time_share_ = 0.95;
  Traffic smoothed = best;
  smooth(smoothed, must_stop_);
  publish(smoothed);
  if (!summary_.plan || summary_.plan->crossing_time > best.problem().duration) publish(best);
}

PlanSummary Planner::run() {
  if (options_.warm_start) {
    warm_ = usable_tracks(scenario_, *options_.warm_start);
    const auto missing = [](const Track& track) { return track.times.empty(); };
    if (std::ranges::none_of(warm_.vehicles, missing)) offer(warm_);
    if (std::ranges::all_of(warm_.vehicles, missing)) warm_ = {};
  }
  if (const std::optional<SoloRuns> solo = find_floor()) {
    find_plan(*solo);
    summary_.solo_time = std::min(solo->duration, summary_.plan ? summary_.plan->crossing_time : solo->duration);
  }
  summary_.seconds = clock_.seconds();
  return summary_;
}

}  // namespace

PlanSummary solve(const Scenario& scenario, const PlanOptions& options) { return Planner(scenario, options).run(); }

}  // namespace lanefree::fast
