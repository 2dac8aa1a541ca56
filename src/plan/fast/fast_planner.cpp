#include "plan/fast/fast_planner.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/interrupt.hpp"
#include "base/parallel.hpp"
#include "base/stopwatch.hpp"
#include "plan/fast/guesses.hpp"
#include "plan/fast/knob.hpp"
#include "plan/fast/repair.hpp"
#include "plan/fast/smoothing.hpp"
#include "plan/fast/steering.hpp"

namespace lanefree::fast {
namespace {

class Search {
 public:
  Search(const Scenario& scenario, const PlanOptions& options)
      : scenario_(scenario), options_(options), repairer_(options.seed, [this] { return must_stop(); }) {}

  PlanSummary run();

 private:
  bool must_stop();
  std::shared_ptr<const Problem> problem_at(double duration, Resolution resolution) const {
    return std::make_shared<Problem>(scenario_, duration, resolution);
  }
  Traffic first_guess(double duration, bool alone) const;
  std::optional<Traffic> lengthen_until_clear(Traffic traffic, double growth, std::int64_t patience);
  void shorten(Traffic& best, double floor, std::int64_t patience, std::int64_t budget);
  bool publish(const Traffic& traffic);

  const Scenario& scenario_;
  const PlanOptions& options_;
  Stopwatch clock_;
  Repairer repairer_;
  PlanSummary summary_;
  Resolution coarse_{(int)KNOB(steps, 48), KNOB(buf, 0.03F)};
  Resolution fine_{(int)KNOB(fsteps, 96), KNOB(fbuf, 0.01F)};
};

bool Search::must_stop() {
  throw_if_interrupted();
  if (options_.time_limit && clock_.seconds() > *options_.time_limit) summary_.hit_time_limit = true;
  return summary_.hit_time_limit;
}

Traffic Search::first_guess(double duration, bool alone) const {
  auto problem = problem_at(duration, coarse_);
  std::vector<Trajectory> paths(problem->size());
  parallel_for(paths.size(), [&](std::size_t i) { guess_from_route(*problem, static_cast<int>(i), paths[i]); });
  return {std::move(problem), std::move(paths), alone};
}

std::optional<Traffic> Search::lengthen_until_clear(Traffic traffic, double growth, std::int64_t patience) {
  const double longest = 8 * traffic.problem().duration;
  while (!repairer_.repair(traffic, patience)) {
    if (KNOB(log, 0))
      printf("grow %.4f cost %.4f work %ld t %.3f\n", traffic.problem().duration, traffic.total().cost,
             repairer_.work(), clock_.seconds());
    const double duration = traffic.problem().duration * (1 + growth);
    if (must_stop() || duration > longest) return std::nullopt;
    traffic = retimed(traffic, problem_at(duration, traffic.problem().resolution));
    growth = std::min(2 * growth, KNOB(gmax, 0.1) * 1.0);
  }
  return traffic;
}

void Search::shorten(Traffic& best, double floor, std::int64_t patience, std::int64_t budget) {
  const std::int64_t end = repairer_.work() + budget;
  double cut = KNOB(cut0, 0.02);
  while (repairer_.work() < end && !must_stop() && best.problem().duration > floor * 1.0002) {
    const double now = best.problem().duration;
    cut = std::min(cut, best.alone() ? 0.5 * (1 - floor / now) : 1 - floor / now);
    Traffic trial = retimed(best, problem_at(now * (1 - cut), best.problem().resolution));
    const bool ok = repairer_.repair(trial, patience);
    if (KNOB(log, 0))
      printf("cut %.4f -> %.4f %s cost %.4f work %ld t %.3f\n", cut, trial.problem().duration, ok ? "OK" : "--",
             trial.total().cost, repairer_.work(), clock_.seconds());
    if (ok) {
      best = std::move(trial);
      cut *= KNOB(cutup, 1.3);
    } else {
      if (best.alone()) floor = trial.problem().duration;
      cut = std::max(cut * KNOB(cutdown, 0.5), KNOB(cutmin, 0.001) * 1.0);
    }
  }
}

bool Search::publish(const Traffic& traffic) {
  const Problem& problem = traffic.problem();
  Plan plan = {problem.duration, std::vector<Track>(problem.size())};
  parallel_for(plan.vehicles.size(), [&](std::size_t i) {
    plan.vehicles[i] = steer_along(problem.agents[i], traffic.path(static_cast<int>(i)), problem.duration);
    plan.vehicles[i].id = scenario_.vehicles[i].id;
  });
  const Verdict verdict = verify(scenario_, plan);
  if (!verdict.ok) {
    summary_.notes.push_back(verdict.faults.front().message);
    return false;
  }
  summary_.plan = std::move(plan);
  summary_.score = verdict.score;
  if (!summary_.first_plan_seconds) summary_.first_plan_seconds = clock_.seconds();
  return true;
}

PlanSummary Search::run() {
  const double bound = time_bound(scenario_);
  const auto n = static_cast<double>(scenario_.vehicles.size());
  auto solo = lengthen_until_clear(first_guess(bound * 1.0001, true), 0.01, 150);
  if (!solo) return summary_;
  shorten(*solo, bound, 150, 100000);
  const double coarse_floor = solo->problem().duration;
  if (KNOB(log, 0)) printf("== solo %.4f\n", coarse_floor);
  auto best = lengthen_until_clear(first_guess(coarse_floor * KNOB(first, 1.04), false), 0.04, KNOB(pat0, 100) * n);
  if (!best) return summary_;
  publish(*best);
  if (KNOB(log, 0)) printf("== first %.4f\n", best->problem().duration);
  shorten(*best, coarse_floor, KNOB(pat, 400) * n, options_.effort * KNOB(budget, 5000) * n);
  if (KNOB(log, 0)) printf("== coarse %.4f\n", best->problem().duration);
  auto fine_solo = lengthen_until_clear(retimed(*solo, problem_at(coarse_floor, fine_)), 0.001, 150);
  if (fine_solo) shorten(*fine_solo, bound, 150, 100000);
  const double floor = fine_solo ? fine_solo->problem().duration : coarse_floor;
  summary_.solo_time = floor;
  Traffic fine = retimed(*best, problem_at(best->problem().duration, fine_));
  if (repairer_.repair(fine, 100 * n)) {
    shorten(fine, floor, KNOB(fpat, 50) * n, options_.effort * KNOB(fbudget, 600) * n);
    best = std::move(fine);
  }
  smooth(*best, [this] { return must_stop(); });
  publish(*best);
  summary_.seconds = clock_.seconds();
  if (KNOB(log, 0)) printf("== work %ld\n", repairer_.work());
  return summary_;
}

}  // namespace

PlanSummary solve(const Scenario& scenario, const PlanOptions& options) { return Search(scenario, options).run(); }

}  // namespace lanefree::fast
