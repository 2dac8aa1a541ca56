#include "study/flow/flow_files.hpp"

#include "base/files.hpp"
#include "control/registry.hpp"
#include "io/scenario_text.hpp"
#include "lanefree/error.hpp"
#include "lanefree/io.hpp"
#include "lanefree/version.hpp"
#include "model/batch_recipe.hpp"
#include "model/batches.hpp"
#include "model/crossings.hpp"
#include "model/limits.hpp"
#include "model/margins.hpp"
#include "results/keyed_table.hpp"
#include "results/record_json.hpp"
#include "results/staging.hpp"

namespace lanefree::flow {
namespace {

Json flow_json(const Site& site, const FlowOptions& options, const FlowResult& result) {
  Json json = {{"format_version", limits::format_version},
               {"kind", "flow"},
               {"version", version()},
               {"seed", options.seed},
               {"effort", options.effort},
               {"duration", options.duration},
               {"warm_up", options.warm_up},
               {"replications", options.replications},
               {"volume", site.volume},
               {"scenario", Json::parse(scenario_json(stored_scenario(site.scenario)))},
               {"notes", result.notes}};
  if (options.quick) json["rough"] = true;
  name_sumo(json, sumo_release_for(options.controls));
  json["controls"] = result.controls;
  return json;
}

Json timing_json(const FlowResult& result) {
  Json rows = Json::array();
  for (const FlowControlResult& control : result.controls) {
    for (const FlowTiming& timing : control.timings) {
      rows.emplace_back(Json{{"control", control.name}}).update(Json(timing));
    }
  }
  return {{"format_version", limits::format_version}, {"timing", rows}};
}

void write_tables(const FlowResult& result, const std::filesystem::path& folder) {
  KeyedTable capacities({"control"}, capacity_row({}));
  KeyedTable approaches({"control"}, ApproachService());
  KeyedTable movements({"control"}, MovementService());
  KeyedTable curves({"control"}, FlowPoint());
  for (const FlowControlResult& control : result.controls) {
    capacities.add({control.name}, capacity_row(control));
    for (const ApproachService& approach : control.approaches) approaches.add({control.name}, approach);
    for (const MovementService& movement : control.movements) movements.add({control.name}, movement);
    if (control.overall) movements.add({control.name}, MovementService{.name = "all", .service = *control.overall});
    for (const FlowPoint& point : control.points) curves.add({control.name}, point);
  }
  write_file(folder / "capacity.csv", capacities.text());
  write_file(folder / "approaches.csv", approaches.text());
  write_file(folder / "movements.csv", movements.text());
  write_file(folder / "curves.csv", curves.text());
}

void write_crossings(const FlowResult& result, const std::filesystem::path& folder) {
  KeyedTable crossings({"control"}, PedestrianService());
  for (const FlowControlResult& control : result.controls) {
    if (!control.pedestrians) continue;
    for (const PedestrianService& crossing : control.crossings) crossings.add({control.name}, crossing);
    PedestrianService all = *control.pedestrians;
    all.leg = "all";
    crossings.add({control.name}, all);
  }
  write_file(folder / "crossings.csv", crossings.text());
}

}  // namespace

Scenario stored_scenario(const Scenario& given) {
  Scenario stored = with_margins(given);
  if (stored.safety == given.safety) return stored;
  try {
    resolved(stored);
  } catch (const InputError&) {  // a flow has no use for the batch, but a file must have one that keeps its margins
    stored.batch = fitted_recipe(stored, {});
    stored.batch->vehicles = 1;
  }
  return stored;
}

void write_flow_files(const Site& site, const FlowOptions& options, const FlowResult& result,
                      const std::filesystem::path& folder) {
  save_scenario(stored_scenario(site.scenario), folder / flow_scenario_file);
  write_file(folder / "results.json", json_page(flow_json(site, options, result)));
  write_file(folder / "timing.json", json_page(timing_json(result)));
  write_tables(result, folder);
  if (has_pedestrians(site.scenario.demand)) write_crossings(result, folder);
}

}  // namespace lanefree::flow
