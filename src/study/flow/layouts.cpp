#include "study/flow/layouts.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/invariant.hpp"
#include "ceiling/flow_ceiling.hpp"
#include "control/registry.hpp"
#include "lanefree/error.hpp"
#include "lanefree/io.hpp"
#include "model/batch_recipe.hpp"
#include "model/batches.hpp"

namespace lanefree::flow {
namespace {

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

/// The same figures under another name. The files, runs and timings stay the original's alone.
FlowControlResult repeated(const FlowControlResult& original, const std::string& name) {
  FlowControlResult copy = original;
  copy.name = name;
  copy.plan_file = copy.trace_file = copy.capacity_trace_file = copy.driven_file = "";
  copy.timings.clear();
  copy.design = fmt::format("The best signal adds no gates, so these are the figures of {}.", original.name);
  return copy;
}

void add_ceiling(FlowControlResult& result, const Scenario& layout) {
  const ControlEntry* entry = find_control(result.name);
  if (const auto ceiling = ceiling::flow_ceiling(layout, entry != nullptr ? entry->family : Family::user)) {
    result.ceiling = ceiling->flow;
    result.ceiling_reason = ceiling->reason;
  }
}

}  // namespace

ControlFindings LayoutStudies::study(const std::string& name, const std::vector<FlowControlResult>& earlier,
                                     const StepListener& on_step) {
  const ControlEntry* entry = find_control(name);
  if (entry != nullptr && entry->variant) {
    const auto& [original, chooser] = *entry->variant;
    const auto layout = layouts_.find(chooser);
    if (layout != layouts_.end() && adds_gates(Road(layout->second.intersection), given_.road)) {
      Scenario restriped = given_.scenario;
      restriped.intersection = layout->second.intersection;
      return study_on(restriped, name, *make_control_(original, restriped), on_step);
    }
    const auto same = std::ranges::find(earlier, original, &FlowControlResult::name);
    LANEFREE_INVARIANT(same != earlier.end());
    return {repeated(*same, name)};
  }
  const std::unique_ptr<FlowControl> control = make_control_(name, given_.scenario);
  if (const Scenario* own = control->own_scenario()) return study_on(layouts_[name] = *own, name, *control, on_step);
  ControlFindings findings = study_control(name, *control, given_, options_, folder_, on_step);
  if (options_.find_capacity) add_ceiling(findings.result, given_.scenario);
  return findings;
}

/// Queues are watched in the layout's lanes, and delay counts from the given junction's free-flow times.
ControlFindings LayoutStudies::study_on(const Scenario& layout, const std::string& name, FlowControl& control,
                                        const StepListener& on_step) {
  Site site(layout);
  LANEFREE_INVARIANT(site.rates.size() == given_.rates.size());
  site.free_flow_times = given_.free_flow_times;
  ControlFindings findings = study_control(name, control, site, options_, folder_, on_step);
  if (options_.find_capacity) add_ceiling(findings.result, layout);
  findings.result.scenario_file = fmt::format("layouts/{}.toml", name);
  save_scenario(with_fitting_batch(layout), folder_ / findings.result.scenario_file);
  return findings;
}

}  // namespace lanefree::flow
