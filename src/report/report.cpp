#include "lanefree/report.hpp"

#include <nlohmann/json.hpp>

#include "base/files.hpp"
#include "io/scenario_text.hpp"
#include "lanefree/verify.hpp"
#include "lanefree/version.hpp"
#include "report/flow_replay.hpp"
#include "report/page.hpp"
#include "report/replay.hpp"
#include "report/stored_results.hpp"
#include "results/json.hpp"

namespace lanefree {
namespace {

report::Json plan_results(const Scenario& scenario, const Plan& plan, const Verdict& verdict) {
  using report::Json;
  Json score = lanefree::Json(verdict.score);
  score["crossing_time"] = verdict.score.crossing_time;
  Json faults = Json::array();
  for (const Fault& fault : verdict.faults) faults.push_back(fault.message);
  return {{"kind", "plan"},
          {"version", version()},
          {"scenario", Json::parse(scenario_json(scenario))},
          {"flow", verdict.flow},
          {"notes", verdict.notes},
          {"vehicles", verdict.flow ? plan.vehicles.size() : scenario.vehicles.size()},
          {"ok", verdict.ok},
          {"faults", faults},
          {"score", score}};
}

}  // namespace

void write_report(const std::filesystem::path& folder) {
  const report::Json results = report::load_results(folder);
  const auto stored_replay = results["kind"] == "flow" ? report::stored_flow_replay : report::stored_replay;
  const report::Json replay = stored_replay(folder, results, report::replay_budget(results));
  write_file(folder / "report.html", report::page_text(results, replay));
}

void write_plan_report(const Scenario& scenario, const Plan& plan, const std::filesystem::path& page) {
  const Verdict verdict = verify(scenario, plan);
  report::Json replay = report::empty_replay();
  if (verdict.can_be_driven()) {
    replay = verdict.flow ? report::flow_plan_replay(scenario, plan, verdict) : report::plan_replay(scenario, plan);
  }
  write_file(page, report::page_text(plan_results(scenario, plan, verdict), replay));
}

}  // namespace lanefree
