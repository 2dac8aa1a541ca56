#include "study/results_json.hpp"

#include "io/scenario_text.hpp"
#include "lanefree/version.hpp"
#include "model/field.hpp"
#include "model/limits.hpp"
#include "study/controller.hpp"
#include "study/grid.hpp"
#include "study/json.hpp"
#include "study/settings.hpp"
#include "study/statistics.hpp"

namespace lanefree {
namespace {

Json heading_json(std::string_view kind, std::string_view made_by, const Scenario& scenario,
                  const StudyOptions& options) {
  return {{"format_version", limits::format_version},
          {"kind", kind},
          {"version", made_by},
          {"seed", options.seed},
          {"solver", solver_name(options.solver)},
          {"effort", options.effort},
          {"batch_sizes", options.batch_sizes},
          {"scenario", Json::parse(scenario_json(scenario))}};
}

/// What a study and a sweep both say of a control.
Json control_json(const ControlResult& control, double t_min_tolerance) {
  const BatchResult peak = control.at_capacity.value_or(BatchResult{});
  Json json = {{"name", control.name},
               {"capacity", peak.throughput()},
               {"capacity_interval", peak.throughput_interval()},
               {"vehicles", control.at_capacity ? Json(peak.vehicles) : Json()},
               {"crossing_time", peak.crossing_time},
               {"stop_reason", control.stop_reason},
               {"stop_detail", control.stop_detail}};
  if (control.name == lane_free_name) {
    json.update(Json{{"t_min", control.t_min}, {"n_max", control.n_max}, {"t_min_tolerance", t_min_tolerance}});
  }
  if (control.name == lane_free_name || !control.unsolved.empty()) json["unsolved"] = control.unsolved;
  if (control.saturation_flow) json["saturation_flow"] = control.saturation_flow;
  return json;
}

Json sweep_control_json(const ControlResult& control, double t_min_tolerance, std::optional<double> normalised) {
  Json json = control_json(control, t_min_tolerance);
  json["normalised_capacity"] = normalised;
  if (control.at_capacity && control.at_capacity->score) json["score"] = control.at_capacity->score;
  RunTotals totals;
  totals.add(control.points);
  if (totals.runs > 0) {
    json.update(Json{{"runs", totals.runs}, {"gridlocks", totals.gridlocks}, {"collisions", totals.collisions}});
  }
  for (const BatchResult& point : control.points) name_files(json, point);
  return json;
}

Json axes_json(Scenario scenario, const std::vector<Axis>& axes) {
  Json list = Json::array();
  for (const Axis& axis : axes) {
    list.push_back({{"key", axis.keys.front()},
                    {"unit", find_field(scenario, axis.keys.front()).unit},
                    {"values", values_json(axis.values)},
                    {"tied_keys", std::vector(axis.keys.begin() + 1, axis.keys.end())}});
  }
  return list;
}

Json place_json(const std::vector<Axis>& axes, const SweepPoint& point) {
  const Json values = values_json(point.values);
  Json named = Json::object();
  for (std::size_t k = 0; k < axes.size(); ++k) named[axes[k].keys.front()] = values[k];
  return {{"index", point.index}, {"values", named}};
}

}  // namespace

std::string study_json(std::string_view kind, const Scenario& scenario, const StudyOptions& options,
                       const StudyResult& result) {
  Json json = heading_json(kind, version(), scenario, options);
  json["notes"] = result.notes;
  for (const ControlResult& control : result.controls) {
    json["controls"].push_back(control_json(control, options.t_min_tolerance));
    json["controls"].back()["points"] = control.points;
  }
  return json_page(json);
}

std::string sweep_json(const Manifest& manifest, const SweepResult& result) {
  const StudyOptions& options = manifest.options;
  Json json = heading_json("sweep", manifest.version, manifest.scenario, options);
  if (varies(manifest.axes, batch_size_key)) json["batch_sizes"] = Json();
  json.update(Json{{"notes", result.notes},
                   {"vehicles", options.batch_sizes.size() == 1 ? Json(options.batch_sizes.front()) : Json()},
                   {"axes", axes_json(manifest.scenario, manifest.axes)},
                   {"missing", Json::array()},
                   {"points", Json::array()}});
  for (const SweepPoint& point : result.missing) json["missing"].push_back(place_json(manifest.axes, point));
  const auto highest = highest_capacities(result.points);
  for (const SweepPoint& point : result.points) {
    Json entry = place_json(manifest.axes, point);
    entry.update(Json{{"error", point.error}, {"notes", point.notes}, {"controls", Json::array()}});
    for (const ControlResult& control : point.controls) {
      entry["controls"].push_back(
          sweep_control_json(control, options.t_min_tolerance, normalised_capacity(control, highest)));
    }
    json["points"].push_back(std::move(entry));
  }
  return json_page(json);
}

}  // namespace lanefree
