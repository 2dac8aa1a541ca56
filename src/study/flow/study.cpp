#include "study/flow/study.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/parallel.hpp"
#include "base/wording.hpp"
#include "control/registry.hpp"
#include "lanefree/error.hpp"
#include "lanefree/io.hpp"
#include "lanefree/report.hpp"
#include "model/check.hpp"
#include "results/folder_lock.hpp"
#include "results/staging.hpp"
#include "study/flow/flow_files.hpp"
#include "study/flow/side_by_side.hpp"

namespace lanefree {
namespace flow {
namespace {

constexpr double quick_duration = 300.0;  // s, a few signal cycles
constexpr double quick_warm_up = 90.0;    // s

/// Each note once, after the names of the controls that it is about.
class NoteBook {
 public:
  void add(const std::string& control, const std::string& note) {
    auto entry = std::ranges::find(entries_, note, &Entry::note);
    if (entry == entries_.end()) entry = entries_.insert(entry, {note, {}});
    entry->controls.push_back(control);
  }

  std::vector<std::string> sentences() const {
    std::vector<std::string> lines;
    lines.reserve(entries_.size());
    for (const auto& [note, controls] : entries_) {
      lines.push_back(fmt::format("{}: {}{}", fmt::join(controls, ", "), note, note.ends_with('.') ? "" : "."));
    }
    return lines;
  }

 private:
  struct Entry {
    std::string note;
    std::vector<std::string> controls;
  };
  std::vector<Entry> entries_;
};

FlowResult gathered(std::vector<ControlFindings> all) {
  FlowResult result;
  NoteBook notes;
  for (ControlFindings& findings : all) {
    auto [control, its_notes] = std::move(findings);
    const ControlEntry* entry = find_control(control.name);
    control.family = family_name(entry != nullptr ? entry->family : Family::user);
    if (control.scenario_file.empty()) control.scenario_file = flow_scenario_file;
    for (const std::string& note : its_notes) notes.add(control.name, note);
    result.ok |= !control.points.empty();
    result.controls.push_back(std::move(control));
  }
  result.notes = notes.sentences();
  return result;
}

void check_user_controls(const std::vector<UserControl>& controls) {
  constexpr std::size_t longest_name = 40;
  constexpr OptionRange call_limit_range{"time_limit", 0.001, 1e6};  // s
  const auto is_plain = [](unsigned char letter) {
    return letter < 128 && (std::isalnum(letter) != 0 || letter == '-' || letter == '_');
  };
  for (const UserControl& control : controls) {
    const std::string& name = control.name;
    if (name.empty() || name.size() > longest_name || !std::ranges::all_of(name, is_plain)) {
      throw InputError(fmt::format("a controller's name has 1 to {} letters, digits, - and _, unlike \"{}\"",
                                   longest_name, excerpt(name)));
    }
    if (find_control(name) != nullptr || std::ranges::count(controls, name, &UserControl::name) > 1) {
      throw InputError(fmt::format("another control has the name {}; give your controller one of its own", name));
    }
    if (!control.make) throw InputError(fmt::format("the controller {} has no factory", name));
    call_limit_range.check(control.time_limit);
  }
}

}  // namespace

FlowResult study_controls(const Scenario& scenario, const FlowOptions& options, const ControlFactory& make_control,
                          const std::filesystem::path& folder, const StepListener& on_step) {
  save_scenario(scenario, folder / flow_scenario_file);
  FlowOptions heard = options;
  heard.on_progress = [&](const Progress& progress) { on_step(progress.step, progress.share_done); };
  return gathered(study_side_by_side(Site(scenario), heard, make_control, folder, nullptr));
}

std::string machine_failure(const FlowResult& result) {
  for (const FlowControlResult& control : result.controls) {
    if (control.failure.empty() || control.family == family_name(Family::user)) continue;
    return fmt::format("{} has no figures, as {}", control.name, control.failure);
  }
  return "";
}

FlowOptions resolve_flow_options(FlowOptions options, const Scenario& scenario) {
  duration_range.check(options.duration);
  warm_up_range.check(options.warm_up);
  replications_range.check(options.replications);
  effort_range.check(options.effort);
  threads_range.check(options.threads);
  check_user_controls(options.user_controls);
  if (options.quick) {
    options.duration = std::min(options.duration, quick_duration);
    options.warm_up = std::min(options.warm_up, quick_warm_up);
    options.replications = 1;
  }
  const bool by_default = options.controls.empty();
  if (!options.user_controls.empty()) std::erase(options.controls, family_name(Family::user));
  options.controls = by_default ? controls_that_apply(flow_control_names(), scenario)
                                : controls_among(flow_control_names(), options.controls, scenario);
  return options;
}

FlowResult run_flow_study(const Site& site, const FlowOptions& options, const ControlFactory& make_control,
                          const std::filesystem::path& folder) {
  const FolderLock lock(folder, FolderLock::Use::alone);
  if (holds_sweep(folder)) {
    throw InputError(fmt::format("{}: this folder holds a sweep; choose another for the flow", folder.string()));
  }
  lock.leave_gate();
  Staging staging(folder);
  staging.check_can_publish(flow_scenario_file);
  const KeptControls kept(folder, site.scenario, options);
  FlowResult result = gathered(study_side_by_side(site, options, make_control, staging.path(), &kept));
  const std::string failure = machine_failure(result);
  if (!result.ok) {
    if (!failure.empty()) throw EnvironmentError(failure);
    kept.discard();
    return result;
  }
  if (options.on_progress) options.on_progress({"writing the report", 1.0});
  write_flow_files(site, options, result, staging.path());
  write_report(staging.path());
  staging.publish();
  if (failure.empty()) kept.discard();
  return result;
}

}  // namespace flow

FlowResult run_flow(const Scenario& scenario, const FlowOptions& options, const std::filesystem::path& folder) {
  check_settings(scenario);
  const FlowOptions resolved = flow::resolve_flow_options(options, scenario);
  const flow::Site site(scenario);
  const flow::ControlFactory make_control = flow_controls(resolved);
  FlowResult result;
  with_threads(resolved.threads, [&] { result = flow::run_flow_study(site, resolved, make_control, folder); });
  return result;
}

}  // namespace lanefree
