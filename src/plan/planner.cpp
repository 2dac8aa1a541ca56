#include "lanefree/planner.hpp"

#include <fmt/core.h>

#include "base/parallel.hpp"
#include "model/check.hpp"
#include "model/dynamics.hpp"
#include "model/limits.hpp"
#include "model/options.hpp"
#include "model/road.hpp"
#include "plan/dual/dual_planner.hpp"
#include "plan/fast/fast_planner.hpp"

namespace lanefree {
namespace {

void check_options(const PlanOptions& options) {
  threads_range.check(options.threads);
  effort_range.check(options.effort);
  intervals_range.check(options.intervals);
  if (options.time_limit) time_limit_range.check(*options.time_limit);
}

}  // namespace

PlanSummary plan_crossing(const Scenario& scenario, const PlanOptions& options) {
  check_options(options);
  check_scenario(scenario);
  PlanSummary summary;
  if (const double bound = time_bound(scenario); bound > limits::crossing_time) {
    summary.notes.push_back(
        fmt::format("Even a straight dash to the goals takes {:.1f} s, and a plan may last at most {} s.", bound,
                    limits::crossing_time));
    return summary;
  }
  with_threads(options.threads, [&] {
    summary = options.solver == Solver::dual ? dual::solve(scenario, options) : fast::solve(scenario, options);
  });
  if (summary.plan) summary.plan->kerbs = kerbs(scenario);
  return summary;
}

}  // namespace lanefree
