#include "study/batch/findings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "base/counted.hpp"
#include "ceiling/batch_ceiling.hpp"
#include "control/registry.hpp"
#include "model/batches.hpp"
#include "results/statistics.hpp"
#include "study/batch/settings.hpp"

namespace lanefree {
namespace {

struct Stop {
  std::string reason;
  std::string detail;
};

bool is_unsolved(const BatchResult& figures) { return !figures.crossing_time && !figures.runs; }

Stop stop_on_failure(const Curve& curve) {
  const auto crossed = std::find_if(curve.crossings.rbegin(), curve.crossings.rend(),
                                    [](const Crossing& one) { return one.figures.crossing_time.has_value(); });
  const std::string which =
      crossed == curve.crossings.rend()
          ? "any batch tried"
          : fmt::format("the batches tried above {}", counted(crossed->figures.vehicles, "vehicle"));
  if (curve.crossings.back().figures.runs) {
    return {"gridlock", fmt::format("Half the runs or more ended in gridlock, for {}.", which)};
  }
  return {"no plan found", fmt::format("No plan was found for {}, which does not prove that none exists.", which)};
}

Stop stop_of(const Curve& curve, const Scenario& scenario, const std::vector<int>& sizes) {
  const BatchResult& last = curve.crossings.back().figures;
  const Crossing* peak = peak_of(curve.crossings);
  const bool early = last.vehicles < sizes_that_fit(scenario, sizes).back();
  if (peak == nullptr || !last.crossing_time || (early && !curve.fell)) return stop_on_failure(curve);

  const std::string peak_size = counted(peak->figures.vehicles, "vehicle");
  if (early) {
    return {"throughput fell",
            fmt::format("Throughput peaked at {} and showed no sign of coming back by {}.", peak_size, last.vehicles)};
  }
  if (sizes.size() == 1) return {"range ended", fmt::format("One batch of {} was run.", peak_size)};
  const std::string trend = peak == &curve.crossings.back()
                                ? "Throughput was highest for the largest batch, so a larger one may carry more."
                                : fmt::format("Throughput was highest at {}.", peak_size);
  if (last.vehicles == sizes.back() && last.vehicles < most_vehicles(scenario)) {
    return {"range ended", fmt::format("The range ended at {} vehicles. {}", last.vehicles, trend)};
  }
  return {scenario.batch ? "arms full" : "range ended",
          fmt::format("The search ended at {} because {}. {}", last.vehicles, size_limit_clause(scenario), trend)};
}

void find_t_min(ControlResult& control, double tolerance) {
  for (const BatchResult& point : control.points) {
    if (point.score && (!control.t_min || point.crossing_time < control.t_min)) control.t_min = point.crossing_time;
  }
  if (!control.t_min) return;
  const double longest = *control.t_min * (1.0 + tolerance);
  for (const BatchResult& point : control.points) {
    if (point.crossing_time <= longest) control.n_max = point.vehicles;
  }
}

std::string gridlock_at_capacity(const Crossing* peak) {
  if (peak == nullptr || !peak->figures.runs) return "";
  const Runs& runs = *peak->figures.runs;
  if (runs.gridlocks() == 0) return " None of those was for the batch at capacity.";
  const double finished_share = 1.0 - static_cast<double>(runs.gridlocks()) / runs.crossing_times.size();
  return fmt::format(" At capacity {} of {} did; counting them as carrying nothing would give {:.0f} veh/h.",
                     runs.gridlocks(), runs.crossing_times.size(),
                     finished_share * peak->figures.throughput().value_or(0));
}

void note_mishaps(const Curve& curve, std::vector<std::string>& notes) {
  RunTotals totals;
  std::vector<int> unsolved;
  for (const Crossing& crossing : curve.crossings) {
    totals.add(crossing.figures);
    if (is_unsolved(crossing.figures)) unsolved.push_back(crossing.figures.vehicles);
  }
  const auto [runs, gridlocks, collisions] = std::tie(totals.runs, totals.gridlocks, totals.collisions);
  if (!unsolved.empty()) {
    notes.push_back(fmt::format("{}: no plan was found for N = {}.", curve.name, fmt::join(unsolved, ", ")));
  }
  if (gridlocks > 0) {
    notes.push_back(fmt::format("{}: {} of {} runs ended in gridlock, and times are those of the runs that finished.{}",
                                curve.name, gridlocks, runs, gridlock_at_capacity(peak_of(curve.crossings))));
  }
  if (collisions > 0) {
    notes.push_back(
        fmt::format("{}: SUMO reported {} in {} runs.", curve.name, counted(collisions, "collision"), runs));
  }
}

void note_once(const Crossing& crossing, std::vector<std::string>& notes) {
  for (const std::string& note : crossing.notes) {
    const std::string text = fmt::format("N = {}: {}", crossing.figures.vehicles, note);
    const auto says_it = [&](const std::string& earlier) { return earlier.ends_with(note); };
    if (std::ranges::none_of(notes, says_it)) notes.push_back(text);
  }
}

}  // namespace

ControlResult summarise_curve(const Curve& curve, const Scenario& scenario, const StudyOptions& options) {
  auto [reason, detail] = stop_of(curve, scenario, options.batch_sizes);
  ControlResult control{.name = curve.name,
                        .stop_reason = std::move(reason),
                        .stop_detail = std::move(detail),
                        .saturation_flow = curve.saturation_flow};
  for (const Crossing& crossing : curve.crossings) {
    if (is_unsolved(crossing.figures)) {
      control.unsolved.push_back(crossing.figures.vehicles);
    } else {
      control.points.push_back(crossing.figures);
    }
  }
  if (const Crossing* peak = peak_of(curve.crossings)) control.at_capacity = peak->figures;
  if (!is_lane_free(curve.name) || !control.at_capacity) return control;
  find_t_min(control, options.t_min_tolerance);
  const int vehicles = control.at_capacity->vehicles;
  const ceiling::BatchCeiling floor = ceiling::batch_ceiling(with_vehicles(scenario, vehicles));
  if (floor.within_tolerances > 0) control.ceiling = 3600.0 * vehicles / floor.within_tolerances;
  control.ceiling_reason = floor.reason;
  return control;
}

std::vector<std::string> notes_on(const std::vector<Curve>& curves) {
  std::vector<std::string> notes;
  for (const Curve& curve : curves) {
    note_mishaps(curve, notes);
    const auto failed =
        std::ranges::find_if(curve.crossings, [](const Crossing& one) { return !one.figures.crossing_time; });
    if (failed != curve.crossings.end()) note_once(*failed, notes);
    if (const Crossing* peak = peak_of(curve.crossings)) note_once(*peak, notes);
  }
  return notes;
}

}  // namespace lanefree
