#include "study/sweep/sweep_json.hpp"

#include "model/field.hpp"
#include "results/statistics.hpp"
#include "study/batch/results_json.hpp"
#include "study/sweep/break_even.hpp"
#include "study/sweep/flow_points.hpp"
#include "study/sweep/grid.hpp"

namespace lanefree {
namespace {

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

Json break_even_json(const BreakEven& found) {
  return {{"control", found.control}, {"drivers", found.drivers},         {"sentence", found.sentence},
          {"ahead", found.ahead},     {"overlapping", found.overlapping}, {"behind", found.behind},
          {"unsafe", found.unsafe},   {"unknown", found.unknown}};
}

}  // namespace

std::string sweep_json(const Manifest& manifest, const SweepResult& result) {
  const StudyOptions& options = manifest.options;
  Json json = heading_json("sweep", manifest.version, manifest.scenario, options);
  if (varies(manifest.axes, batch_size_key)) json["batch_sizes"] = Json();
  name_sumo(json, manifest.sumo_version);
  json["study"] = manifest.flow ? "flow" : "capacity";
  if (manifest.flow) {
    json.update(flow_options_json(*manifest.flow));
    for (const char* key : {"controls", "find_capacity", "solver", "batch_sizes"}) json.erase(key);
  }
  json.update(Json{{"notes", result.notes},
                   {"vehicles", options.batch_sizes.size() == 1 ? Json(options.batch_sizes.front()) : Json()},
                   {"axes", axes_json(manifest.scenario, manifest.axes)},
                   {"missing", Json::array()},
                   {"points", Json::array()}});
  for (const SweepPoint& point : result.missing) json["missing"].push_back(place_json(manifest.axes, point));
  const auto highest = highest_capacities(result.points);
  for (const SweepPoint& point : result.points) {
    Json entry = place_json(manifest.axes, point);
    entry.update(Json{{"error", point.error}, {"notes", point.notes}, {"controls", flow_point_json(result, point)}});
    for (const ControlResult& control : point.controls) {
      entry["controls"].push_back(
          sweep_control_json(control, options.t_min_tolerance, normalised_capacity(control, highest)));
    }
    json["points"].push_back(std::move(entry));
  }
  for (const BreakEven& found : break_even(result)) json["break_even"].push_back(break_even_json(found));
  return json_page(json);
}

}  // namespace lanefree
