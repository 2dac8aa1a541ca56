#include "study/sweep/merge.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <utility>

#include "base/counted.hpp"
#include "base/files.hpp"
#include "base/interrupt.hpp"
#include "base/parallel.hpp"
#include "control/registry.hpp"
#include "io/trace_files.hpp"
#include "lanefree/error.hpp"
#include "lanefree/io.hpp"
#include "lanefree/report.hpp"
#include "model/batches.hpp"
#include "results/staging.hpp"
#include "results/statistics.hpp"
#include "study/batch/crossing_files.hpp"
#include "study/batch/findings.hpp"
#include "study/batch/results_csv.hpp"
#include "study/batch/settings.hpp"
#include "study/sweep/flow_points.hpp"
#include "study/sweep/grid.hpp"
#include "study/sweep/levels.hpp"
#include "study/sweep/plan_pool.hpp"
#include "study/sweep/point_store.hpp"
#include "study/sweep/sweep_json.hpp"

namespace lanefree {
namespace {

/// One point on its way from the store to the results.
struct Slot {
  std::filesystem::path folder;       ///< in the store
  std::optional<StoredPoint> stored;  ///< none if it is missing
  std::vector<Offer> offers;
  SweepPoint merged;
};

std::string point_prefix(const Slot& slot) { return fmt::format("points/{:04}/", slot.merged.index); }

void fill_slot(Slot& slot, const Manifest& manifest, const std::filesystem::path& folder) {
  throw_if_interrupted();
  const Manifest::Entry& entry = manifest.entries[slot.merged.index];
  slot.folder = store_of(folder) / entry.fingerprint;
  slot.stored = entry.error.empty() ? load_point(slot.folder, manifest.controls_at(slot.merged.index))
                                    : StoredPoint{.error = entry.error};
  if (!slot.stored) return;
  const StoredPoint& point = *slot.stored;
  if (!point.error && point.flows.empty() == manifest.flow.has_value()) {
    throw InputError(slot.folder.string() + ": this point is of another kind of study than its sweep");
  }
  for (const Curve& curve : point.curves) {
    for (const Crossing& crossing : curve.crossings) {
      const BatchResult& figures = crossing.figures;
      if (!figures.score || !is_lane_free(curve.name)) continue;
      slot.offers.push_back(
          make_offer(with_vehicles(point.scenario, figures.vehicles), slot.folder / figures.plan_file));
    }
  }
}

/// Every size gets the best plan on offer, also sizes past the end of the point's own search.
void take_best_plans(Curve& curve, const StoredPoint& point, const std::filesystem::path& folder,
                     const PlanPool& pool) {
  std::vector<Crossing> own = std::exchange(curve.crossings, {});
  const std::vector<int> sizes = sizes_that_fit(point.scenario, point.batch_sizes);
  for (std::size_t k = 0; k < sizes.size(); ++k) {
    Crossing crossing = k < own.size() ? std::move(own[k]) : Crossing{.figures = {.vehicles = sizes[k]}};
    const bool improved = pool.improve(with_vehicles(point.scenario, sizes[k]), crossing);
    if (!improved && crossing.figures.score) crossing.plan = load_plan(folder / crossing.figures.plan_file);
    if (improved || k < own.size()) curve.crossings.push_back(std::move(crossing));
  }
  pass_plans_down(point.scenario, curve.crossings);
}

/// Stages the one plan or trace that the results keep for a control, and forgets the names of the rest.
void stage_shown_batch(Curve& curve, const StoredPoint& point, const Slot& slot, const std::filesystem::path& stage) {
  const int shown = shown_size(point.curves, curve);
  for (Crossing& crossing : curve.crossings) {
    BatchResult& figures = crossing.figures;
    const std::string trace_file = std::exchange(figures.trace_file, "");
    const std::string scenario_file = std::exchange(figures.scenario_file, "");
    const std::string plan_file = std::exchange(figures.plan_file, "");
    if (figures.vehicles != shown) continue;
    if (!plan_file.empty() && !is_lane_free(curve.name)) {
      crossing.planned = load_scenario(slot.folder / scenario_file);
      crossing.plan = load_plan(slot.folder / plan_file);
    }
    if (!trace_file.empty()) crossing.trace = load_trace(slot.folder / trace_file);
    if (!crossing.plan && !crossing.trace) continue;
    save_crossing(crossing, curve.name, point.scenario, stage, point_prefix(slot));
  }
}

void merge_slot(Slot& slot, const PlanPool& pool, StudyOptions options, const std::filesystem::path& stage) {
  if (!slot.stored) return;
  StoredPoint& point = *slot.stored;
  slot.merged.error = point.error;
  slot.merged.retry = point.retry;
  options.batch_sizes = point.batch_sizes;
  for (Curve& curve : point.curves) {
    if (is_lane_free(curve.name)) take_best_plans(curve, point, slot.folder, pool);
    stage_shown_batch(curve, point, slot, stage);
    slot.merged.controls.push_back(summarise_curve(curve, point.scenario, options));
  }
  slot.merged.notes = point.curves.empty() ? point.notes : notes_on(point.curves);
  slot.merged.flows = stage_flow_point(point, slot.folder, stage, point_prefix(slot));
  point.curves.clear();  // so that only the points in hand have their plans in memory
}

std::string search_note(const Manifest& manifest) {
  const std::vector<int>& sizes = manifest.options.batch_sizes;
  if (varies(manifest.axes, batch_size_key) || sizes.size() == 1) {
    return "N is held fixed at each point, so capacity here is the throughput of that one batch.";
  }
  if (sizes.back() - sizes.front() + 1 == std::ssize(sizes)) {
    return fmt::format("Each capacity is the highest throughput for N from {} to {}.", sizes.front(), sizes.back());
  }
  return fmt::format("Each capacity is the highest throughput for N = {}; a size in between might carry more.",
                     fmt::join(sizes, ", "));
}

std::vector<std::string> sweep_notes(const Manifest& manifest, const std::vector<SweepPoint>& points) {
  std::vector<std::string> notes;
  if (!manifest.flow) notes.push_back(search_note(manifest));
  if (!manifest.flow && is_lane_free(manifest.options.controls.front())) {
    notes.push_back(
        fmt::format("Lane-free plans were searched for at effort {}. Each point takes the fastest plan, "
                    "found at any point, that keeps to its own limits and passes the verifier there.",
                    manifest.options.effort));
  }
  for (const Axis& axis : manifest.axes) {
    if (axis.keys.size() == 1) continue;
    notes.push_back(fmt::format("The value of {} is also given to {}.", axis.keys.front(),
                                fmt::join(axis.keys.begin() + 1, axis.keys.end(), ", ")));
  }
  if (manifest.flow && has_share_axis(manifest.axes) && manifest.options.controls.size() > 1) {
    notes.emplace_back("Only mixed reads the automated share. Each other control was studied once, for all shares.");
  }
  RunTotals totals;
  for (const SweepPoint& point : points) {
    for (const ControlResult& control : point.controls) totals.add(control.points);
  }
  if (totals.gridlocks + totals.collisions > 0) {
    notes.push_back(
        fmt::format("Of {} runs under signals, {} ended in gridlock, and SUMO reported {}. Times are those "
                    "of the runs that finished; each point's notes in results.json say more.",
                    totals.runs, totals.gridlocks, counted(totals.collisions, "collision")));
  }
  return notes;
}

}  // namespace

SweepResult merge_sweep(const Manifest& manifest, const std::filesystem::path& folder) {
  Staging staging(folder);
  std::vector<Slot> slots(manifest.entries.size());
  parallel_for(slots.size(), [&](std::size_t index) {
    slots[index].merged = {.index = static_cast<int>(index), .values = values_at(manifest.axes, index)};
    fill_slot(slots[index], manifest, folder);
  });
  std::vector<Offer> offers;
  for (Slot& slot : slots) std::ranges::move(slot.offers, std::back_inserter(offers));
  const PlanPool pool(std::move(offers));
  parallel_for(slots.size(),
               [&](std::size_t index) { merge_slot(slots[index], pool, manifest.options, staging.path()); });
  for (Slot& slot : slots) {
    const int source = levels_point(manifest.axes, slot.merged.index);
    if (source != slot.merged.index) repeat_levels(slots[source].merged, slot.merged);
  }

  SweepResult result{.merged = true, .axes = manifest.axes};
  for (Slot& slot : slots) (slot.stored ? result.points : result.missing).push_back(std::move(slot.merged));
  result.notes = sweep_notes(manifest, result.points);
  write_file(staging.path() / "results.json", sweep_json(manifest, result));
  write_file(staging.path() / "sweep.csv",
             (manifest.flow ? flow_sweep_csv : sweep_csv)(result, manifest.options.controls));
  write_report(staging.path());
  staging.publish();
  return result;
}

}  // namespace lanefree
