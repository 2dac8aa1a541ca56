#include "study/batch/capacity.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/files.hpp"
#include "base/parallel.hpp"
#include "control/registry.hpp"
#include "lanefree/error.hpp"
#include "lanefree/report.hpp"
#include "model/check.hpp"
#include "results/folder_lock.hpp"
#include "results/staging.hpp"
#include "study/batch/crossing_files.hpp"
#include "study/batch/findings.hpp"
#include "study/batch/results_csv.hpp"
#include "study/batch/results_json.hpp"
#include "study/batch/settings.hpp"

namespace lanefree {
namespace {

StudyResult run_real_study(std::string_view kind, const Scenario& scenario, const StudyOptions& wanted,
                           const std::filesystem::path& folder) {
  check_scenario(scenario);
  const StudyOptions options = resolve_options(wanted, scenario);
  sizes_that_fit(scenario, options.batch_sizes);  // bad input is named before a missing SUMO
  const BatchFactory make_controller = batch_controls(options);
  StudyResult result;
  with_threads(options.threads, [&] { result = run_study(kind, scenario, options, make_controller, folder); });
  return result;
}

bool lane_free_failed(const Curve& curve) { return is_lane_free(curve.name) && peak_of(curve.crossings) == nullptr; }

}  // namespace

StudyResult run_study(std::string_view kind, const Scenario& scenario, const StudyOptions& options,
                      const BatchFactory& make_controller, const std::filesystem::path& folder) {
  const FolderLock lock(folder, FolderLock::Use::alone);
  if (holds_sweep(folder)) {
    throw InputError(
        fmt::format("{}: this folder holds a sweep; choose another folder, or remove {} to give the sweep up",
                    folder.string(), store_of(folder).string()));
  }
  lock.leave_gate();
  Staging staging(folder);
  const StepListener on_step = timed_progress(options.on_progress);
  std::vector<Curve> curves = search_capacity(scenario, options, make_controller, staging.path(), on_step);

  StudyResult result{.ok = std::ranges::none_of(curves, lane_free_failed), .notes = notes_on(curves)};
  for (Curve& curve : curves) {
    for (Crossing& crossing : curve.crossings) {
      if (result.ok) save_crossing(crossing, curve.name, scenario, staging.path());
    }
    result.controls.push_back(summarise_curve(curve, scenario, options));
  }
  if (!result.ok) return result;

  on_step("writing the report", 1.0);
  write_file(staging.path() / "results.json", study_json(kind, scenario, options, result));
  write_file(staging.path() / "throughput.csv", throughput_csv(result));
  write_report(staging.path());
  staging.publish();
  return result;
}

StudyResult run_capacity(const Scenario& scenario, const StudyOptions& options, const std::filesystem::path& folder) {
  return run_real_study("capacity", scenario, options, folder);
}

StudyResult run_signal(const Scenario& scenario, const StudyOptions& options, const std::filesystem::path& folder) {
  StudyOptions one_batch = options;
  if (options.batch_sizes.size() > 1) throw InputError("`signal` runs one batch; `capacity` takes a range of sizes");
  if (options.batch_sizes.empty()) one_batch.batch_sizes = {static_cast<int>(scenario.vehicles.size())};
  if (options.controls.empty())
    one_batch.controls = controls_that_apply(of_families(batch_control_names(), {Family::signal}), scenario);
  return run_real_study("signal", scenario, one_batch, folder);
}

}  // namespace lanefree
