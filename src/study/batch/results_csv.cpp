#include "study/batch/results_csv.hpp"

#include <fmt/core.h>

#include "io/csv.hpp"
#include "results/statistics.hpp"

namespace lanefree {
namespace {

using Cells = std::vector<std::string>;

std::string number_cell(std::optional<double> number) { return number ? fmt::format("{}", *number) : ""; }

/// One cell for each member, all empty where there is no such part.
template <class Part, class... Member>
void add_members(Cells& cells, const std::optional<Part>& part, Member... members) {
  (cells.push_back(part ? number_cell((*part).*members) : ""), ...);
}

void add_cells(Cells& cells, const Cells& more) { cells.insert(cells.end(), more.begin(), more.end()); }

std::optional<RunTotals> totals_of(const std::vector<BatchResult>& points) {
  RunTotals totals;
  totals.add(points);
  return totals.runs > 0 ? std::optional(totals) : std::nullopt;
}

Cells batch_cells(const std::string& control, const BatchResult& point) {
  Cells cells = {control, number_cell(point.vehicles), number_cell(point.crossing_time),
                 number_cell(point.throughput())};
  add_members(cells, point.runs.value_or(Runs{}).crossing_time_interval, &Interval::low, &Interval::high);
  add_members(cells, point.throughput_interval(), &Interval::low, &Interval::high);
  add_members(cells, totals_of({point}), &RunTotals::runs, &RunTotals::gridlocks, &RunTotals::collisions);
  cells.push_back(number_cell(point.moved_starts));
  cells.push_back(number_cell(point.solo_time));
  add_members(cells, point.score, &Score::time_bound, &Score::peak_lateral_acceleration);
  return cells;
}

void add_control_cells(Cells& cells, const ControlResult& control, std::optional<double> normalised) {
  const BatchResult peak = control.at_capacity.value_or(BatchResult{});
  add_cells(cells, {control.name, number_cell(control.capacity())});
  add_members(cells, peak.throughput_interval(), &Interval::low, &Interval::high);
  cells.push_back(number_cell(normalised));
  add_members(cells, control.at_capacity, &BatchResult::vehicles, &BatchResult::crossing_time);
  add_cells(cells, {number_cell(control.t_min), number_cell(control.n_max)});
  add_members(cells, peak.score, &Score::peak_lateral_acceleration);
  add_members(cells, totals_of(control.points), &RunTotals::gridlocks, &RunTotals::collisions);
  cells.push_back(control.stop_reason);
}

}  // namespace

std::string throughput_csv(const StudyResult& result) {
  std::string text = csv_row({"control", "vehicles", "crossing_time", "throughput", "crossing_time_low",
                              "crossing_time_high", "throughput_low", "throughput_high", "replications", "gridlocks",
                              "collisions", "moved_starts", "solo_time", "time_bound", "peak_lateral_acceleration"});
  for (const ControlResult& control : result.controls) {
    for (const BatchResult& point : control.points) text += csv_row(batch_cells(control.name, point));
  }
  return text;
}

std::string sweep_csv(const SweepResult& result, const std::vector<std::string>& controls) {
  Cells header = {"point"};
  for (const Axis& axis : result.axes) header.push_back(axis.keys.front());
  add_cells(header,
            {"control", "capacity", "capacity_low", "capacity_high", "normalised_capacity", "vehicles", "crossing_time",
             "t_min", "n_max", "peak_lateral_acceleration", "gridlocks", "collisions", "stop_reason", "error"});
  std::string text = csv_row(header);
  const auto highest = highest_capacities(result.points);
  for (const SweepPoint& point : result.points) {
    for (std::size_t k = 0; k < controls.size(); ++k) {
      const ControlResult control = point.error ? ControlResult{.name = controls[k]} : point.controls.at(k);
      Cells cells = {number_cell(point.index)};
      for (const double value : point.values) cells.push_back(number_cell(value));
      add_control_cells(cells, control, normalised_capacity(control, highest));
      cells.push_back(point.error.value_or(""));
      text += csv_row(cells);
    }
  }
  return text;
}

}  // namespace lanefree
