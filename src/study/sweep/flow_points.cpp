#include "study/sweep/flow_points.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/files.hpp"
#include "base/scratch_folder.hpp"
#include "control/registry.hpp"
#include "lanefree/error.hpp"
#include "lanefree/io.hpp"
#include "results/keyed_table.hpp"
#include "results/record_json.hpp"
#include "results/staging.hpp"
#include "study/flow/flow_files.hpp"
#include "study/flow/study.hpp"
#include "study/sweep/levels.hpp"

namespace lanefree {
namespace {

/// The capacity over the control's highest at any point.
std::optional<double> normalised_flow(const SweepResult& result, const FlowControlResult& control) {
  double highest = 0.0;
  for (const SweepPoint& point : result.points) {
    for (const FlowControlResult& other : point.flows) {
      if (other.name == control.name) highest = std::max(highest, other.capacity.value_or(0.0));
    }
  }
  return control.capacity && highest > 0 ? std::optional(*control.capacity / highest) : std::nullopt;
}

Json flow_sweep_row(const SweepResult& result, const FlowControlResult& control, const SweepPoint& point) {
  const Service overall = control.overall.value_or(Service());
  const PedestrianService people = control.pedestrians.value_or(PedestrianService());
  Json row = capacity_row(control);
  row.update(Json{{"normalised_capacity", normalised_flow(result, control)},
                  {"volume_to_capacity", overall.volume_to_capacity},
                  {"mean_delay", overall.mean_delay},
                  {"level_of_service", overall.level_of_service},
                  {"pedestrian_delay", people.mean_delay},
                  {"pedestrian_level_of_service", people.level_of_service},
                  {"error", point.error}});
  return row;
}

}  // namespace

void compute_flow_point(const Scenario& scenario, const FlowOptions& options, const StepListener& on_step,
                        StoredPoint& point) {
  const ScratchFolder scratch;
  FlowResult result = flow::study_controls(scenario, options, flow_controls(options), scratch.path(), on_step);
  save_scenario(flow::stored_scenario(scenario), scratch.path() / flow_scenario_file);
  for (FlowControlResult& control : result.controls) {
    if (!control.capacity_trace_file.empty()) control.trace_file = std::exchange(control.capacity_trace_file, "");
    for (const std::string& name : {control.scenario_file, control.trace_file}) {
      if (!name.empty()) point.files[name] = read_file(scratch.path() / name);
    }
    control.plan_file.clear();
    control.driven_file.clear();
  }
  point.flows = std::move(result.controls);
  point.notes = std::move(result.notes);
}

std::vector<FlowControlResult> stage_flow_point(StoredPoint& point, const std::filesystem::path& folder,
                                                const std::filesystem::path& stage, const std::string& prefix) {
  for (FlowControlResult& control : point.flows) {
    for (std::string* name : {&control.scenario_file, &control.trace_file}) {
      if (name->empty()) continue;
      write_file(stage / prefix / *name, read_file(folder / *name));
      *name = prefix + *name;
    }
  }
  return std::move(point.flows);
}

Json flow_point_json(const SweepResult& result, const SweepPoint& point) {
  Json controls = Json::array();
  for (const FlowControlResult& control : point.flows) {
    controls.emplace_back(control)["normalised_capacity"] = normalised_flow(result, control);
    const int source = studied_at(result.axes, point.index, control.name);
    if (source != point.index) controls.back()["studied_at"] = source;
  }
  return controls;
}

std::string flow_sweep_csv(const SweepResult& result, const std::vector<std::string>& controls) {
  std::vector<std::string> header = {"point"};
  for (const Axis& axis : result.axes) header.push_back(axis.keys.front());
  header.emplace_back("control");
  KeyedTable table(header, flow_sweep_row(result, {}, {}));
  for (const SweepPoint& point : result.points) {
    for (const std::string& name : controls) {
      const auto found = std::ranges::find(point.flows, name, &FlowControlResult::name);
      std::vector<std::string> cells = {std::to_string(point.index)};
      for (const double value : point.values) cells.push_back(fmt::format("{}", value));
      cells.push_back(name);
      table.add(cells, flow_sweep_row(result, found == point.flows.end() ? FlowControlResult{name} : *found, point));
    }
  }
  return table.text();
}

}  // namespace lanefree
