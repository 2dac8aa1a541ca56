#include "lanefree/planner.hpp"

#include <fmt/core.h>

#include "base/parallel.hpp"
#include "lanefree/error.hpp"
#include "model/check.hpp"
#include "model/dynamics.hpp"
#include "model/limits.hpp"
#include "model/road.hpp"
#include "plan/dual/dual_planner.hpp"
#include "plan/fast/fast_planner.hpp"

namespace lanefree {
namespace {

void require_within(std::string_view option, double value, double least, double most) {
  if (value >= least && value <= most) return;
  throw InputError(fmt::format("{} is {}, but must be from {} to {}", option, value, least, most));
}

void check_options(const PlanOptions& options) {
  require_within("the number of threads", options.threads, 0, 4096);
  require_within("the effort", options.effort, 0.001, 1000);
  require_within("the number of intervals", options.intervals, 2, 500);
  if (options.time_limit) require_within("the time limit in seconds", *options.time_limit, 0.001, 1e7);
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
