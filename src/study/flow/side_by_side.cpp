// Each thread takes the dearest control that is left: Graham's longest-processing-time rule. A thread with none left to
// start helps with the runs of the others. A control's figures depend on no other's runs, so the order changes no byte.
#include "study/flow/side_by_side.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <map>

#include "base/interrupt.hpp"
#include "base/invariant.hpp"
#include "base/side_by_side.hpp"
#include "base/worker_died.hpp"
#include "control/registry.hpp"
#include "study/flow/layouts.hpp"
#include "study/flow/study_progress.hpp"

namespace lanefree::flow {
namespace {

/// One control's place in the study.
struct ControlTask {
  std::string name;
  const ControlEntry* entry = nullptr;      ///< null for a user's
  std::optional<ControlFindings> findings;  ///< none until it is done
  std::exception_ptr refusal;
};

std::vector<ControlTask> tasks_of(const FlowOptions& options) {
  std::vector<ControlTask> tasks;
  tasks.reserve(options.controls.size() + options.user_controls.size());
  for (const std::string& name : options.controls) tasks.push_back({name, find_control(name)});
  for (const UserControl& control : options.user_controls) tasks.push_back({control.name});
  return tasks;
}

int place_of(const std::vector<ControlTask>& tasks, const std::string& name) {
  const auto task = std::ranges::find(tasks, name, &ControlTask::name);
  LANEFREE_INVARIANT(task != tasks.end());
  return static_cast<int>(task - tasks.begin());
}

/// A variant follows the control whose layout it needs. A user's controllers follow each other, as they may share
/// state.
std::vector<ControlWork> work_of(const std::vector<ControlTask>& tasks) {
  std::vector<ControlWork> all;
  for (const ControlTask& task : tasks) {
    ControlWork& work = all.emplace_back(ControlWork{.kind = WorkKind::lanes, .chain = -1});
    if (task.entry == nullptr) continue;
    const ControlEntry& entry = *task.entry;
    work.cost = entry.cost;
    work.chain = place_of(tasks, entry.variant ? entry.variant->layout_of : task.name);
    if (entry.family == Family::lane_free) work.kind = WorkKind::lane_free;
    if (entry.sumo_drivers) work.kind = WorkKind::sumo;
    // A signal that is dearer than a plain one searches for its design, which grows far faster with the lanes.
    if (entry.family == Family::signal && entry.cost > 1) work.kind = WorkKind::signal_design;
  }
  return all;
}

using Chain = std::vector<std::size_t>;

std::vector<Chain> dearest_first(const std::vector<ControlWork>& work) {
  std::map<int, Chain> members;
  std::map<int, double> costs;
  for (std::size_t index = 0; index < work.size(); ++index) {
    members[work[index].chain].push_back(index);
    costs[work[index].chain] += work[index].cost;
  }
  std::vector<Chain> chains;
  chains.reserve(members.size());
  for (auto& [number, chain] : members) chains.push_back(std::move(chain));
  std::ranges::stable_sort(chains, std::greater{}, [&](const Chain& chain) { return costs[work[chain[0]].chain]; });
  return chains;
}

ControlFindings failed(const std::string& name, const std::string& reason) {
  ControlFindings findings{{.name = name}, {fmt::format("it has no figures, as {}", reason)}};
  findings.result.failure = reason;
  return findings;
}

class SideBySide {
 public:
  SideBySide(const Site& site, const FlowOptions& options, const ControlFactory& make_control,
             const std::filesystem::path& folder, const KeptControls* kept)
      : layouts_(site, options, make_control),
        folder_(folder),
        kept_(kept),
        tasks_(tasks_of(options)),
        progress_(work_of(tasks_), options) {}

  std::vector<ControlFindings> run() {
    if (kept_ != nullptr) take_kept(*kept_);
    const std::vector<Chain> chains = dearest_first(work_of(tasks_));
    std::exception_ptr first_error;
    side_by_side(chains.size(), [&](std::size_t chain) {
      try {
        for (const std::size_t index : chains[chain]) study(index);
      } catch (...) {
        if (!stopping_.exchange(true)) first_error = std::current_exception();
      }
    });
    if (first_error) std::rethrow_exception(first_error);
    const auto refused = [](const ControlTask& task) { return task.refusal != nullptr; };
    if (!tasks_.empty() && std::ranges::all_of(tasks_, refused)) std::rethrow_exception(tasks_.back().refusal);
    std::vector<ControlFindings> all;
    for (const ControlTask& task : tasks_) {
      all.push_back(task.findings ? *task.findings : repeat(task, all));
    }
    return all;
  }

 private:
  void take_kept(const KeptControls& kept) {
    for (std::size_t index = 0; index < tasks_.size(); ++index) {
      ControlTask& task = tasks_[index];
      if (task.entry != nullptr) task.findings = kept.find(task.name);
      if (task.findings) progress_.skip(index);
    }
    for (std::size_t index = 0; index < tasks_.size(); ++index) {
      const std::optional<ControlFindings>& findings = tasks_[index].findings;
      if (!findings) continue;
      kept.copy_files(tasks_[index].name, folder_);
      progress_.finish(index, findings->result, true);
    }
  }

  /// Leaves no findings for a variant that has no layout of its own.
  void study(std::size_t index) {
    ControlTask& task = tasks_[index];
    if (task.findings) return;
    std::optional<ControlFindings> findings;
    try {
      findings = task.entry != nullptr && task.entry->variant ? study_variant(index, *task.entry->variant)
                                                              : study_and_keep(index, {});
    } catch (const InputError& error) {
      task.refusal = std::current_exception();
      findings = {{.name = task.name}, {fmt::format("left out, as it cannot run this scenario: {}", error.what())}};
    } catch (const ControlFailure& failure) {
      findings = failed(task.name, failure.what());
      std::filesystem::remove(folder_ / plan_file_of(task.name));
    } catch (const WorkerDied& death) {
      throw_if_interrupted();
      if (kept_ == nullptr) throw;
      findings = failed(task.name, death.what());
    }
    if (findings) progress_.finish(index, findings->result, false);
    task.findings = std::move(findings);
  }

  std::optional<ControlFindings> study_variant(std::size_t index, const Variant& variant) {
    const FlowControlResult& chooser = tasks_[place_of(tasks_, variant.layout_of)].findings.value().result;
    if (!chooser.failure.empty()) return failed(tasks_[index].name, fmt::format("{} failed", chooser.name));
    const std::optional<Scenario> layout = layouts_.restriped_by(chooser, folder_);
    if (layout) return study_and_keep(index, {variant.control, &*layout});
    progress_.skip(index);
    return std::nullopt;
  }

  /// What a variant runs, and where; no layout for any other control.
  struct Borrowed {
    std::string control;
    const Scenario* layout;
  };

  ControlFindings study_and_keep(std::size_t index, const Borrowed& borrowed) {
    const std::string& name = tasks_[index].name;
    const StepListener on_step = [&](const std::string& step, double share) {
      if (stopping_) throw Interrupted();  // another control has met an error that ends the study
      progress_.step(index, fmt::format("{}: {}", name, step), share);
    };
    throw_if_interrupted();
    on_step("setting up", 0.0);
    const bool keeps = kept_ != nullptr && tasks_[index].entry != nullptr;  // a user's code may have changed by then
    const std::filesystem::path folder = keeps ? kept_->begin(name) : folder_;
    ControlFindings findings = borrowed.layout != nullptr
                                   ? layouts_.study_variant(name, borrowed.control, *borrowed.layout, folder, on_step)
                                   : layouts_.study(name, folder, on_step);
    throw_if_interrupted();  // a search that was cut short must not be kept as a result
    if (keeps) {
      kept_->keep(findings);
      kept_->copy_files(name, folder_);
    }
    return findings;
  }

  ControlFindings repeat(const ControlTask& variant, const std::vector<ControlFindings>& earlier) {
    const FlowControlResult& original = earlier.at(place_of(tasks_, variant.entry->variant.value().control)).result;
    ControlFindings findings{repeated(original, variant.name)};
    progress_.finish(earlier.size(), findings.result, false);
    return findings;
  }

  LayoutStudies layouts_;
  const std::filesystem::path& folder_;
  const KeptControls* kept_;
  std::vector<ControlTask> tasks_;
  StudyProgress progress_;
  std::atomic<bool> stopping_{false};
};

}  // namespace

std::vector<ControlFindings> study_side_by_side(const Site& site, const FlowOptions& options,
                                                const ControlFactory& make_control, const std::filesystem::path& folder,
                                                const KeptControls* kept) {
  return SideBySide(site, options, make_control, folder, kept).run();
}

}  // namespace lanefree::flow
