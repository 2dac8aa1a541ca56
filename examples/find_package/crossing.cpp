#include <iostream>
#include <lanefree/io.hpp>
#include <lanefree/planner.hpp>

int main() {
  const lanefree::Scenario scenario = lanefree::published_scenario({"batch.vehicles=6"});
  const lanefree::Plan plan = lanefree::plan_crossing(scenario).plan.value();
  const lanefree::Verdict verdict = lanefree::verify(scenario, plan);
  std::cout << (verdict.ok ? "Verified: " : "Rejected: ") << verdict.score.crossing_time << " s\n";
}
