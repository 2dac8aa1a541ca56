#include "study/flow/layouts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/invariant.hpp"
#include "base/set_up_steps.hpp"
#include "ceiling/flow_ceiling.hpp"
#include "control/registry.hpp"
#include "lanefree/error.hpp"
#include "lanefree/io.hpp"
#include "model/batch_recipe.hpp"
#include "model/batches.hpp"

namespace lanefree::flow {
namespace {

std::string layout_file_of(const std::string& control) { return fmt::format("layouts/{}.toml", control); }

bool adds_gates(const Road& layout, const Road& given) {
  return !std::ranges::equal(layout.legs(), given.legs(), [](const Leg& one, const Leg& other) {
    return one.lanes_in <= other.lanes_in && one.lanes_out <= other.lanes_out;
  });
}

/// A scenario's file loads only if its batch fits its lanes.
Scenario with_fitting_batch(Scenario scenario) {
  try {
    return resolved(scenario);
  } catch (const InputError&) {
    Batch& batch = scenario.batch.emplace(fitted_recipe(scenario, {}));
    batch.vehicles = std::clamp(most_vehicles(scenario), 1, batch.vehicles);
    return scenario;
  }
}

void add_ceiling(FlowControlResult& result, const Scenario& layout) {
  const ControlEntry* entry = find_control(result.name);
  if (const auto ceiling = ceiling::flow_ceiling(layout, entry != nullptr ? entry->family : Family::user)) {
    result.ceiling = ceiling->flow;
    result.ceiling_reason = ceiling->reason;
  }
}

}  // namespace

FlowControlResult repeated(const FlowControlResult& original, const std::string& name) {
  FlowControlResult copy = original;
  copy.name = name;
  copy.plan_file = copy.trace_file = copy.capacity_trace_file = copy.driven_file = "";
  copy.timings.clear();
  copy.design = fmt::format("The best signal adds no gates, so these are the figures of {}.", original.name);
  return copy;
}

ControlFindings LayoutStudies::study(const std::string& name, const std::filesystem::path& folder,
                                     const StepListener& on_step) const {
  // Of the time of a control that searches for its layout.
  const double design_share = options_.find_capacity && !options_.quick ? 0.55 : 0.85;
  double set_up = 0.0;
  const SetUpSteps steps([&](const std::string& step, double share) {
    set_up = design_share;
    on_step(step, design_share * share);
  });
  const std::unique_ptr<FlowControl> control = make_control_(name, given_.scenario);
  const auto on_run = [&](const std::string& step, double share) { on_step(step, std::lerp(set_up, 1.0, share)); };
  if (const Scenario* own = control->own_scenario()) return study_on(*own, name, *control, folder, on_run);
  ControlFindings findings = study_control(name, *control, given_, options_, folder, on_run);
  if (options_.find_capacity) add_ceiling(findings.result, given_.scenario);
  return findings;
}

/// From the file, so that it is the same whether the chooser ran just now or was kept from an earlier run.
std::optional<Scenario> LayoutStudies::restriped_by(const FlowControlResult& chooser,
                                                    const std::filesystem::path& folder) const {
  if (chooser.scenario_file != layout_file_of(chooser.name)) return std::nullopt;
  Scenario restriped = given_.scenario;
  restriped.intersection = load_scenario(folder / chooser.scenario_file).intersection;
  if (!adds_gates(Road(restriped.intersection), given_.road)) return std::nullopt;
  return restriped;
}

ControlFindings LayoutStudies::study_variant(const std::string& name, const std::string& original,
                                             const Scenario& layout, const std::filesystem::path& folder,
                                             const StepListener& on_step) const {
  return study_on(layout, name, *make_control_(original, layout), folder, on_step);
}

/// Queues are watched in the layout's lanes, and delay counts from the given junction's free-flow times.
ControlFindings LayoutStudies::study_on(const Scenario& layout, const std::string& name, FlowControl& control,
                                        const std::filesystem::path& folder, const StepListener& on_step) const {
  Site site(layout);
  LANEFREE_INVARIANT(site.rates.size() == given_.rates.size());
  site.free_flow_times = given_.free_flow_times;
  ControlFindings findings = study_control(name, control, site, options_, folder, on_step);
  if (options_.find_capacity) add_ceiling(findings.result, layout);
  findings.result.scenario_file = layout_file_of(name);
  save_scenario(with_fitting_batch(layout), folder / findings.result.scenario_file);
  return findings;
}

}  // namespace lanefree::flow
