#include "study/batch/results_json.hpp"

#include "control/registry.hpp"
#include "io/scenario_text.hpp"
#include "lanefree/version.hpp"
#include "model/limits.hpp"
#include "model/options.hpp"

namespace lanefree {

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

Json control_json(const ControlResult& control, double t_min_tolerance) {
  const BatchResult peak = control.at_capacity.value_or(BatchResult{});
  Json json = {{"name", control.name},
               {"capacity", peak.throughput()},
               {"capacity_interval", peak.throughput_interval()},
               {"vehicles", control.at_capacity ? Json(peak.vehicles) : Json()},
               {"crossing_time", peak.crossing_time},
               {"stop_reason", control.stop_reason},
               {"stop_detail", control.stop_detail}};
  if (is_lane_free(control.name)) {
    json.update(Json{{"t_min", control.t_min}, {"n_max", control.n_max}, {"t_min_tolerance", t_min_tolerance}});
  }
  if (is_lane_free(control.name) || !control.unsolved.empty()) json["unsolved"] = control.unsolved;
  if (control.ceiling) json.update(Json{{"ceiling", control.ceiling}, {"ceiling_reason", control.ceiling_reason}});
  if (control.saturation_flow) json["saturation_flow"] = control.saturation_flow;
  return json;
}

std::string study_json(std::string_view kind, const Scenario& scenario, const StudyOptions& options,
                       const StudyResult& result) {
  Json json = heading_json(kind, version(), scenario, options);
  name_sumo(json, sumo_release_for(options.controls));
  json["notes"] = result.notes;
  for (const ControlResult& control : result.controls) {
    json["controls"].push_back(control_json(control, options.t_min_tolerance));
    json["controls"].back()["points"] = control.points;
  }
  return json_page(json);
}

}  // namespace lanefree
