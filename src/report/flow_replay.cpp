#include "report/flow_replay.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <nlohmann/json.hpp>

#include "base/interrupt.hpp"
#include "control/registry.hpp"
#include "io/trace_files.hpp"
#include "lanefree/io.hpp"
#include "model/errors.hpp"
#include "model/plan_trace.hpp"
#include "report/driven_trace.hpp"
#include "report/packed_trace.hpp"
#include "report/replay.hpp"
#include "report/scene.hpp"
#include "report/stored_results.hpp"
#include "results/staging.hpp"

namespace lanefree::report {
namespace {

Json flow_scene(std::uint64_t key, const Scenario& scenario, bool has_people) {
  Json scene = empty_scene(key, scenario, has_people);
  scene["flow"] = true;
  return scene;
}

/// Without errors, and in SUMO, the trace is already what was driven.
bool strays_from_plan(const Json& control, const Scenario& scenario) {
  const ControlEntry* entry = find_control(control["name"].get<std::string>());
  return has_errors(scenario.errors) && (entry == nullptr || !entry->sumo_drivers);
}

}  // namespace

Json stored_flow_replay(const std::filesystem::path& folder, const Json& results, std::size_t budget) {
  constexpr std::array trace_keys = {"trace", "capacity_trace"};
  Json replay = empty_replay();
  const bool has_people = had_pedestrians(results["controls"]);
  for (std::size_t key = 0; key < trace_keys.size(); ++key) {
    Json scene;
    bool whole = true;
    for (const Json& control : results["controls"]) {
      throw_if_interrupted();
      const Json file = control.value(trace_keys[key], Json());
      if (file.is_null()) continue;
      const Trace planned = load_trace(named_file(folder, file.get<std::string>()));
      Json trace = packed_trace(planned);
      const Scenario scenario = load_scenario(named_file(folder, control["scenario"].get<std::string>()));
      const Json driven = control.value("driven", Json());
      if (key == 0 && driven.is_string() && strays_from_plan(control, scenario)) {
        trace["driven"] = packed_trace(driven_trace(named_file(folder, driven), planned, results["warm_up"]));
      }
      const std::size_t size = script_json(trace).size();
      whole &= size <= budget;
      if (size > budget) continue;
      budget -= size;
      if (scene.is_null()) scene = flow_scene(key, scenario, has_people);
      scene["traces"][control["name"].get<std::string>()] = std::move(trace);
    }
    if (!scene.is_null()) replay["scenes"].push_back(std::move(scene));
    if (!whole) replay["left_out"].push_back(key);
  }
  for (const Json& control : results["controls"]) {
    const std::string file = control["scenario"];
    const Json roundabout = control.value("roundabout", Json());
    if (file == flow_scenario_file && roundabout.is_null()) continue;
    Json& layout = replay["layouts"][control["name"].get<std::string>()];
    layout = layout_scene(load_scenario(named_file(folder, file)), has_people);
    layout["roundabout"] = roundabout;
  }
  return replay;
}

Json flow_plan_replay(const Scenario& scenario, const Plan& plan, const Verdict& verdict) {
  const double last_exit = verdict.score.crossing_time;
  Trace trace{.step = 0.1, .crossing_time = std::min(flow_trace_seconds, last_exit)};
  const double middle = verdict.faults.empty() ? last_exit / 2 : verdict.faults.front().time;
  const double start = std::floor(std::clamp(middle - trace.crossing_time / 2, 0.0, last_exit - trace.crossing_time));
  for (const Track& track : plan.vehicles) add_flow_track(trace, scenario, track, start);
  for (const Walk& walk : plan.people) add_walk(trace, walk, walk.start, start);
  Json replay = empty_replay();
  Json& scene = replay["scenes"].emplace_back(flow_scene(0, scenario, !plan.people.empty()));
  scene["start"] = start;
  scene["traces"]["lane-free"] = packed_trace(trace);
  return replay;
}

}  // namespace lanefree::report
