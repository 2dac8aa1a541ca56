#include "cli/study_summaries.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "base/counted.hpp"
#include "base/files.hpp"
#include "cli/control_marks.hpp"
#include "cli/table.hpp"
#include "control/registry.hpp"
#include "results/json.hpp"
#include "results/statistics.hpp"
#include "study/sweep/break_even.hpp"
#include "study/sweep/grid.hpp"
#include "study/sweep/levels.hpp"

namespace lanefree::cli {
namespace {

constexpr std::size_t most_points_printed = 60;
constexpr std::size_t most_points_named = 20;

using cli::run_totals;

RunTotals run_totals(const ControlResult& control) {
  RunTotals totals;
  totals.add(control.points);
  return totals;
}

/// A control's figure at one point of either kind of sweep.
struct SweptFigure {
  std::string name;
  std::optional<double> capacity;
  RunTotals totals;
  std::optional<Interval> interval;  ///< of a flow's capacity
};

std::vector<SweptFigure> figures_at(const SweepPoint& point) {
  std::vector<SweptFigure> figures;
  figures.reserve(point.controls.size() + point.flows.size());
  for (const ControlResult& control : point.controls)
    figures.push_back({control.name, control.capacity(), run_totals(control)});
  for (const FlowControlResult& control : point.flows)
    figures.push_back({control.name, control.capacity, run_totals(control), control.capacity_interval});
  return figures;
}

template <class Named>
std::vector<std::string> names_of(const std::vector<Named>& controls) {
  std::vector<std::string> names(controls.size());
  std::ranges::transform(controls, names.begin(), &Named::name);
  return names;
}

Row control_row(const ControlResult& control, std::optional<double> lane_free) {
  const BatchResult peak = control.at_capacity.value_or(BatchResult{});
  const auto interval = peak.throughput_interval();
  const auto capacity = control.capacity();
  return {control_label(control.name),
          flagged(flow_text(capacity), run_totals(control)),
          interval ? fmt::format("{} to {}", flow_text(interval->low), flow_text(interval->high)) : "",
          capacity ? std::to_string(peak.vehicles) : "-",
          peak.crossing_time ? fmt::format("{:.2f}", *peak.crossing_time) : "-",
          capacity && lane_free && !is_lane_free(control.name) ? fmt::format("{:.2f}", *lane_free / *capacity) : "",
          control.stop_reason};
}

std::string control_table(const std::vector<ControlResult>& controls, bool one_batch) {
  const auto lane_free = is_lane_free(controls.front().name) ? controls.front().capacity() : std::nullopt;
  std::vector<Row> rows = {{"Control", one_batch ? "Throughput (veh/h)" : "Capacity (veh/h)", "95% interval", "N",
                            "T (s)", "Ratio", "Search stopped"}};
  for (const ControlResult& control : controls) rows.push_back(control_row(control, lane_free));
  const bool has_ratios = lane_free && controls.size() > 1;
  for (Row& row : rows) {
    if (!has_ratios) row.erase(row.end() - 2);
    if (one_batch) row.pop_back();
  }
  std::string text = format_table(rows, has_ratios ? "lrrrrrl" : "lrrrrl");
  text += "\nA batch of N vehicles crosses in T seconds, which is 3600·N/T veh/h. This is not a sustained flow.\n";
  if (has_ratios) text += "Ratio is the lane-free figure over that control's.\n";
  text += today_line(names_of(controls));
  for (const ControlResult& control : controls) text += flag_line(control.name, run_totals(control));
  return text;
}

std::string lane_free_lines(const ControlResult& control, double tolerance, bool one_batch) {
  if (!control.t_min || !control.n_max || !control.at_capacity || !control.at_capacity->score) return "";
  std::string text = fmt::format("The lane-free plan for {} peaks at {:.1f} m/s² of lateral acceleration.\n",
                                 counted(control.at_capacity->vehicles, "vehicle"),
                                 control.at_capacity->score->peak_lateral_acceleration);
  if (one_batch) return text;
  return text + fmt::format(
                    "T_min is {:.2f} s, and N_max, the most vehicles that cross within {:g}% of it, is {}: "
                    "3600·N_max/T_min is {} veh/h.\nLane-free: {}\n",
                    *control.t_min, 100.0 * tolerance, *control.n_max,
                    flow_text(3600.0 * *control.n_max / *control.t_min), control.stop_detail);
}

std::string point_cell(const std::vector<SweptFigure>& figures, const std::string& control, bool with_interval) {
  const auto figure = std::ranges::find(figures, control, &SweptFigure::name);
  if (figure == figures.end()) return "-";
  const std::string cell = flagged(flow_text(figure->capacity), figure->totals);
  const std::optional<Interval> interval = with_interval ? figure->interval : std::nullopt;
  return interval ? fmt::format("{} ({} to {})", cell, flow_text(interval->low), flow_text(interval->high)) : cell;
}

std::string point_table(const SweepResult& result, bool with_intervals) {
  const auto good =
      std::ranges::max_element(result.points, {}, [](const SweepPoint& point) { return figures_at(point).size(); });
  if (good == result.points.end() || good->error || result.points.size() > most_points_printed) return "";
  std::vector<Row> rows(1);
  for (const Axis& axis : result.axes) rows[0].push_back(axis.keys.front());
  const std::vector<std::string> names = names_of(figures_at(*good));
  for (const std::string& name : names) rows[0].push_back(control_label(name));
  for (const SweepPoint& point : result.points) {
    Row& row = rows.emplace_back();
    for (const double value : point.values) row.push_back(fmt::format("{}", value));
    if (point.error) {
      row.emplace_back("failed");
      continue;
    }
    for (const std::string& name : names) row.push_back(point_cell(figures_at(point), name, with_intervals));
  }
  return fmt::format("Capacity in veh/h{}:\n{}\n{}", with_intervals ? ", with any 95% interval" : "",
                     format_table(rows, std::string(rows[0].size(), 'r')), today_line(names));
}

std::string sweep_flag_lines(const SweepResult& result) {
  std::map<std::string, RunTotals> totals;
  for (const SweepPoint& point : result.points) {
    for (const SweptFigure& control : figures_at(point)) {
      const bool is_repeat = !point.flows.empty() && studied_at(result.axes, point.index, control.name) != point.index;
      if (!is_repeat) totals[control.name].add(control.totals);
    }
  }
  std::string text;
  for (const auto& [name, total] : totals) text += flag_line(name, total);
  return text;
}

std::string named_points(std::string_view heading, const std::vector<Axis>& axes,
                         const std::vector<SweepPoint>& points) {
  if (points.empty()) return "";
  std::string text = fmt::format("{}:\n", heading);
  for (std::size_t k = 0; k < std::min(points.size(), most_points_named); ++k) {
    const SweepPoint& point = points[k];
    text += fmt::format("  point {} ({}){}{}{}\n", point.index, describe_values(axes, point.values),
                        point.error ? ": " : "", point.error.value_or(""),
                        point.retry ? " (the same command tries it again)" : "");
  }
  if (points.size() <= most_points_named) return text;
  return text + fmt::format("  and {} more, which results.json lists\n", points.size() - most_points_named);
}

std::string merged_text(const SweepResult& result, const std::filesystem::path& folder) {
  std::vector<SweepPoint> failed = result.points;
  std::erase_if(failed, [](const SweepPoint& point) { return !point.error; });
  std::string answers;
  for (const BreakEven& found : break_even(result)) answers += found.sentence + "\n\n";
  return fmt::format("{}Of {}, {} finished, {} failed and {} missing.\n{}{}{}",
                     point_table(result, !answers.empty()) + answers + sweep_flag_lines(result),
                     counted(result.points.size() + result.missing.size(), "point"),
                     result.points.size() - failed.size(), failed.size(), result.missing.size(),
                     named_points("Failed", result.axes, failed),
                     named_points("Missing, until their shards are run", result.axes, result.missing),
                     written_line(folder, "sweep.csv"));
}

}  // namespace

std::string flow_text(std::optional<double> flow) {
  if (!flow) return "-";
  std::string digits = fmt::format("{:.0f}", *flow);
  for (auto place = std::ssize(digits) - 3; place > 0; place -= 3) digits.insert(place, ",");
  return digits;
}

std::string with_results(Json lead, const std::filesystem::path& folder) {
  lead.update(Json::parse(read_file(folder / "results.json")));
  return json_line(lead);
}

std::string written_line(const std::filesystem::path& folder, std::string_view table_file) {
  return fmt::format("\nWrote results.json and {} in {}. Open {} in a browser.\n", table_file, folder.string(),
                     (folder / "report.html").string());
}

Exit conclude_study(Console& console, const StudyResult& result, const StudyOptions& options,
                    const std::filesystem::path& folder) {
  if (!result.ok) {
    console.error(fmt::format("no lane-free plan was found for any batch, so nothing was written\n  {}",
                              fmt::join(result.notes, "\n  ")));
    return Exit::no_plan;
  }
  const bool one_batch = options.batch_sizes.size() == 1;
  console.notes(result.notes);
  console.summary({control_table(result.controls, one_batch) +
                       lane_free_lines(result.controls.front(), options.t_min_tolerance, one_batch) +
                       written_line(folder, "throughput.csv"),
                   with_results({{"ok", true}}, folder)});
  return Exit::done;
}

Exit conclude_sweep(Console& console, const SweepResult& result, const std::filesystem::path& folder) {
  const auto refused = [](const SweepPoint& point) { return point.error && !point.retry; };
  const bool all_refused = result.merged && result.missing.empty() && std::ranges::all_of(result.points, refused);
  const Json lead = {{"ok", result.to_retry == 0 && !all_refused},
                     {"computed", result.computed},
                     {"reused", result.reused},
                     {"merged", result.merged}};
  const std::string work = result.computed + result.reused == 0
                               ? ""
                               : fmt::format("Computed {}, and found {} already stored.\n\n",
                                             counted(result.computed, "point"), result.reused);
  console.notes(result.notes);
  if (result.merged) {
    console.summary({work + merged_text(result, folder), with_results(lead, folder)});
  } else {
    console.summary({work + "Other shards are still running. The last to finish merges them all, as does "
                            "`lanefree report`.\n",
                     json_line(lead)});
  }
  if (all_refused) {
    console.error("every point failed");
    return Exit::bad_input;
  }
  if (result.to_retry == 0) return Exit::done;
  console.error(fmt::format("{} failed through the environment; run the same command to try again",
                            counted(result.to_retry, "point")));
  return Exit::environment;
}

}  // namespace lanefree::cli
