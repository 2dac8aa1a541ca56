#pragma once

#include <utility>

#include "base/stopwatch.hpp"
#include "lanefree/planner.hpp"

namespace lanefree {

/// Verifies a solver's plan, and puts it in the summary if it holds and is no slower than the one there.
inline Verdict offer_plan(const Scenario& scenario, Plan plan, const Stopwatch& clock, PlanSummary& summary) {
  Verdict verdict = verify(scenario, plan);
  if (!verdict.ok || (summary.plan && summary.plan->crossing_time < plan.crossing_time)) return verdict;
  summary.plan = std::move(plan);
  summary.score = verdict.score;
  if (!summary.first_plan_seconds) summary.first_plan_seconds = clock.seconds();
  return verdict;
}

}  // namespace lanefree
