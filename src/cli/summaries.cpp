#include "cli/summaries.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/counted.hpp"
#include "cli/table.hpp"
#include "results/json.hpp"
#include "verify/fault_name.hpp"

namespace lanefree::cli {
namespace {

constexpr std::size_t most_faults_printed = 20;

double share_over_bound(const Score& score) { return score.crossing_time / score.time_bound - 1.0; }

std::vector<Row> score_rows(const Score& score, bool flow = false) {
  std::vector<Row> rows = {{flow ? "Last exit" : "Crossing time", fmt::format("{:.3f} s", score.crossing_time)}};
  if (score.time_bound > 0.0) {
    rows.push_back({"Kinematic lower bound",
                    fmt::format("{:.3f} s (this plan: {:+.1f}%)", score.time_bound, 100.0 * share_over_bound(score))});
  }
  if (score.least_vehicle_gap) {
    rows.push_back({"Least gap between vehicles", fmt::format("{:.3f} m", *score.least_vehicle_gap)});
  }
  if (score.least_pedestrian_gap) {
    rows.push_back({"Least gap to a pedestrian", fmt::format("{:.2f} m", *score.least_pedestrian_gap)});
  }
  rows.push_back({"Least gap to kerb or obstacle", fmt::format("{:.3f} m", score.least_road_gap)});
  rows.push_back({"Peak lateral acceleration", fmt::format("{:.2f} m/s²", score.peak_lateral_acceleration)});
  rows.push_back({"Peak jerk", fmt::format("{:.1f} m/s³", score.peak_jerk)});
  rows.push_back({"Acceleration effort", fmt::format("{:.1f} m²/s³", score.acceleration_effort)});
  return rows;
}

/// The keys that `plan` and `verify` share. The figures are null where there was nothing to score.
Json scored_json(bool ok, std::size_t vehicles, const Score* score) {
  Json json = {{"ok", ok}, {"vehicles", vehicles}};
  json["crossing_time"] = score != nullptr ? Json(score->crossing_time) : Json();
  json["over_bound"] = score != nullptr && score->time_bound > 0.0 ? Json(share_over_bound(*score)) : Json();
  json["score"] = score != nullptr ? Json(*score) : Json();
  return json;
}

Json fault_json(const Fault& fault) {
  return {{"kind", fault_name(fault.kind)},
          {"vehicles", fault.vehicles},
          {"time", fault.time},
          {"excess", fault.excess},
          {"message", fault.message}};
}

std::string verdict_text(const Verdict& verdict, std::size_t vehicles) {
  const std::size_t count = verdict.faults.size();
  const std::string plan =
      verdict.flow ? fmt::format("The plan, a flow of {},", counted(vehicles, "vehicle")) : "The plan";
  if (verdict.ok) return plan + " holds.\n";
  std::string text = fmt::format("{} is rejected, for {}:\n", plan, counted(count, "fault"));
  for (std::size_t k = 0; k < std::min(count, most_faults_printed); ++k) {
    text += fmt::format("  {}\n", verdict.faults[k].message);
  }
  if (count > most_faults_printed)
    text += fmt::format("  and {} more, which --json lists\n", count - most_faults_printed);
  return text;
}

}  // namespace

Summary plan_summary(const Scenario& scenario, const PlanSummary& planned, const std::filesystem::path& output) {
  Json json = scored_json(planned.plan.has_value(), scenario.vehicles.size(), planned.plan ? &planned.score : nullptr);
  json.update(Json{{"solo_time", planned.solo_time},
                   {"seconds", planned.seconds},
                   {"first_plan_seconds", planned.first_plan_seconds},
                   {"hit_time_limit", planned.hit_time_limit},
                   {"notes", planned.notes}});
  const std::string vehicles = counted(scenario.vehicles.size(), "vehicle");
  const std::string search =
      fmt::format("in {:.1f} s{}", planned.seconds, planned.hit_time_limit ? ", when the time limit cut in" : "");
  if (!planned.plan) {
    std::string text = fmt::format("No plan was found for {} {}. Nothing was written.\n", vehicles, search);
    for (const std::string& note : planned.notes) text += fmt::format("  {}\n", note);
    return {text, json_line(json)};
  }
  std::vector<Row> rows = score_rows(planned.score);
  if (planned.solo_time) {
    rows.insert(rows.begin() + 1, {"Slowest vehicle alone", fmt::format("{:.3f} s", *planned.solo_time)});
  }
  return {fmt::format("Found a verified plan for {} {}.\n\n{}\nWrote {}\n", vehicles, search, format_table(rows, "ll"),
                      output.string()),
          json_line(json)};
}

Summary verdict_summary(const Scenario& scenario, const Plan& plan, const Verdict& verdict) {
  const bool scored = verdict.can_be_driven();
  const std::size_t vehicles = verdict.flow ? plan.vehicles.size() : scenario.vehicles.size();
  Json json = scored_json(verdict.ok, vehicles, scored ? &verdict.score : nullptr);
  json["flow"] = verdict.flow;
  json["notes"] = verdict.notes;
  json["faults"] = Json::array();
  for (const Fault& fault : verdict.faults) json["faults"].push_back(fault_json(fault));
  return {verdict_text(verdict, vehicles) +
              (scored ? "\n" + format_table(score_rows(verdict.score, verdict.flow), "ll") : ""),
          json_line(json)};
}

Summary written_summary(const std::filesystem::path& path) {
  return {fmt::format("Wrote {}\n", path.string()), json_line({{"ok", true}, {"output", path.string()}})};
}

std::string error_json(const std::string& message) { return json_line({{"ok", false}, {"error", message}}); }

}  // namespace lanefree::cli
