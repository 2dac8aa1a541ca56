#include "control/registry.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "base/interrupt.hpp"
#include "base/parallel.hpp"
#include "base/wording.hpp"
#include "control/user/user_control.hpp"
#include "lanefree/error.hpp"
#include "signal/shared_simulator.hpp"
#include "signal/sumo/release.hpp"
#include "sim/planning_limits.hpp"

// One line for each folder of src/control, which defines `ControlEntries controls()` in a namespace of its name.
// A new one goes last, so that programs which read results by position keep working.
#define LANEFREE_CONTROL_FOLDERS(FOLDER) \
  FOLDER(lane_free)                      \
  FOLDER(reservation)                    \
  FOLDER(signals)                        \
  FOLDER(priority)                       \
  FOLDER(scheduled)                      \
  FOLDER(best_signal)                    \
  FOLDER(restriped)                      \
  FOLDER(mixed)

namespace lanefree {

#define LANEFREE_DECLARE(folder) \
  namespace folder {             \
  ControlEntries controls();     \
  }
LANEFREE_CONTROL_FOLDERS(LANEFREE_DECLARE)

namespace {

constexpr std::array<std::string_view, 6> family_names = {"lane-free", "lanes", "signal", "priority", "mixed", "user"};

bool runs_in_sumo(const std::string& name) {
  const ControlEntry* entry = find_control(name);
  return entry != nullptr && entry->sumo_drivers;
}

bool needs_sumo(const std::string& name) {
  const ControlEntry* entry = find_control(name);
  return entry != nullptr && (entry->sumo_drivers || entry->calibrates_in_sumo);
}

std::string objection_of(const std::string& name, const Scenario& scenario) {
  const ControlEntry* entry = find_control(name);
  return entry != nullptr && entry->objection ? entry->objection(scenario) : "";
}

template <class Options>
ControlContext<Options> context_for(const Options& options, std::string_view without_sumo) {
  if (std::ranges::none_of(options.controls, needs_sumo)) return {options};
  try {
    return {options, std::make_shared<SharedSimulator>(thread_count(options.threads))};
  } catch (const EnvironmentError& error) {
    throw_if_interrupted();
    throw EnvironmentError(fmt::format("{}\n{}", error.what(), without_sumo));
  }
}

}  // namespace

const ControlEntries& control_registry() {
  static const ControlEntries all = [] {
    ControlEntries entries;
#define LANEFREE_ADD(folder) std::ranges::move(folder::controls(), std::back_inserter(entries));
    LANEFREE_CONTROL_FOLDERS(LANEFREE_ADD)
    return entries;
  }();
  return all;
}

const ControlEntry* find_control(std::string_view name) {
  const auto entry = std::ranges::find(control_registry(), name, &ControlEntry::name);
  return entry == control_registry().end() ? nullptr : &*entry;
}

std::string_view family_name(Family family) { return family_names.at(static_cast<std::size_t>(family)); }

std::vector<std::string> flow_control_names() {
  std::vector<std::string> names(control_registry().size());
  std::ranges::transform(control_registry(), names.begin(), &ControlEntry::name);
  return names;
}

std::vector<std::string> batch_control_names() {
  std::vector<std::string> names = flow_control_names();
  std::erase_if(names, [](const std::string& name) { return !find_control(name)->make_batch; });
  std::ranges::stable_sort(names, {}, [](const std::string& name) { return find_control(name)->batch_place; });
  return names;
}

std::vector<std::string> of_families(std::vector<std::string> names, const std::vector<Family>& families) {
  std::erase_if(names,
                [&](const std::string& name) { return std::ranges::count(families, find_control(name)->family) == 0; });
  return names;
}

std::vector<std::string> controls_that_apply(std::vector<std::string> names, const Scenario& scenario) {
  std::erase_if(names, [&](const std::string& name) {
    const ControlEntry* entry = find_control(name);
    return !objection_of(name, scenario).empty() || (entry != nullptr && entry->is_usual && !entry->is_usual(scenario));
  });
  return names;
}

std::vector<std::string> controls_among(std::vector<std::string> names, const std::vector<std::string>& wanted,
                                        const Scenario& scenario) {
  std::vector<std::string> chosen;
  for (const std::string& name : wanted) {
    const auto* family = std::ranges::find(family_names, name);
    std::vector<std::string> meant = {name};
    if (std::ranges::count(names, name) > 0) {
      if (const std::string objection = objection_of(name, scenario); !objection.empty()) throw InputError(objection);
    } else if (find_control(name) != nullptr) {
      throw InputError(fmt::format("the control {} takes no batches; `flow` runs it", name));
    } else if (family != family_names.end()) {
      meant = controls_that_apply(of_families(names, {static_cast<Family>(family - family_names.begin())}), scenario);
      if (meant.empty()) throw InputError(fmt::format("no control of the family {} can run this study", name));
    } else {
      throw InputError(fmt::format("there is no control \"{}\"; {}", name, suggestion(name, names)));
    }
    chosen.insert(chosen.end(), meant.begin(), meant.end());
  }
  for (const std::string& name : std::vector(chosen)) {
    if (const std::optional<Variant>& variant = find_control(name)->variant) {
      chosen.insert(chosen.end(), {variant->control, variant->layout_of});
    }
  }
  std::erase_if(names, [&](const std::string& name) { return std::ranges::count(chosen, name) == 0; });
  return names;
}

bool is_lane_free(std::string_view control) {
  const ControlEntry* entry = find_control(control);
  return entry != nullptr && entry->rung == Rung::no_lanes;
}

bool is_own_signal(std::string_view control) {
  const ControlEntry* entry = find_control(control);
  return entry != nullptr && entry->rung == Rung::today;
}

std::string sumo_release_for(const std::vector<std::string>& controls) {
  return std::ranges::any_of(controls, needs_sumo) ? sumo::release() : "";
}

BatchFactory batch_controls(const StudyOptions& options) {
  return [context = context_for(options, batches_without_sumo)](const std::string& name,
                                                                const std::filesystem::path& folder) {
    return find_control(name)->make_batch(context, folder);
  };
}

flow::ControlFactory flow_controls(const FlowOptions& options) {
  return [context = context_for(options, "`flow` runs without SUMO given --controls lane-free,lanes.")](
             const std::string& name, const Scenario& scenario) {
    const std::vector<UserControl>& own = context.options.user_controls;
    const auto user = std::ranges::find(own, name, &UserControl::name);
    const flow::ControlMaker make = [&](const Scenario& its_own) {
      return user != own.end() ? user::flow_control(its_own, *user) : find_control(name)->make_flow(its_own, context);
    };
    return runs_in_sumo(name) ? make(scenario) : flow::within_planning_limits(scenario, make);
  };
}

}  // namespace lanefree
