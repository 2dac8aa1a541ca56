#include "cli/flow_summary.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/files.hpp"
#include "cli/control_marks.hpp"
#include "cli/study_summaries.hpp"
#include "cli/table.hpp"
#include "control/registry.hpp"
#include "model/crossings.hpp"
#include "results/json.hpp"

namespace lanefree::cli {
namespace {

std::string delay_cell(std::optional<double> delay, bool lower_bound) {
  return delay ? fmt::format("{}{:.1f}", lower_bound ? ">=" : "", *delay) : "-";
}

/// The capacities that the others are set against, in veh/h.
struct Yardsticks {
  std::optional<double> lane_free;
  std::optional<double> today;  ///< the higher of the junction's own signal's
};

Yardsticks yardsticks_of(const std::vector<FlowControlResult>& controls) {
  Yardsticks found;
  for (const FlowControlResult& control : controls) {
    if (is_lane_free(control.name)) found.lane_free = control.capacity;
    if (is_own_signal(control.name)) found.today = std::max(found.today, control.capacity);
  }
  return found;
}

Row capacity_cells(const FlowControlResult& control, const Yardsticks& yardsticks) {
  const auto& [lane_free, today] = yardsticks;
  const bool has_gain = control.capacity && today && !is_own_signal(control.name);
  const std::optional<Interval> interval = control.capacity_interval;
  const std::optional<double> load = control.overall.value_or(Service()).volume_to_capacity;
  const std::string capacity = control.capacity ? flow_text(control.capacity) : "withheld";
  const bool has_ratio = control.capacity && lane_free && control.family != family_name(Family::lane_free);
  return {control.capacity || !control.capacity_withheld.empty() ? flagged(capacity, run_totals(control)) : "-",
          interval ? fmt::format("{} to {}", flow_text(interval->low), flow_text(interval->high)) : "",
          control.ceiling ? flow_text(control.ceiling) : "",
          has_gain ? fmt::format("{:.2f}", *control.capacity / *today) : "",
          has_ratio ? fmt::format("{:.2f}", *lane_free / *control.capacity) : "",
          load ? fmt::format("{:.2f}", *load) : ""};
}

Row flow_row(const FlowControlResult& control, const Yardsticks& yardsticks) {
  Row row = capacity_cells(control, yardsticks);
  row.insert(row.begin(), control_label(control.name));
  const Service service = control.overall.value_or(Service());
  row.insert(row.end(), {flagged(delay_cell(service.mean_delay, service.delay_is_lower_bound), run_totals(control)),
                         delay_cell(service.delay_95, service.delay_is_lower_bound), service.level_of_service,
                         control.overall ? fmt::format("{:.0f}", service.queue_95) : ""});
  return row;
}

/// Takes out each column that has nothing under its heading.
void drop_blank_columns(std::vector<Row>& rows) {
  for (auto column = std::ssize(rows.front()) - 1; column > 0; --column) {
    const auto blank = [&](const Row& row) { return row[column].empty() || row[column] == "-"; };
    if (!std::all_of(rows.begin() + 1, rows.end(), blank)) continue;
    for (Row& row : rows) row.erase(row.begin() + column);
  }
}

std::string capacity_lines(const std::vector<FlowControlResult>& controls) {
  const auto is_checked = [](const FlowControlResult& control) { return !control.capacity_checks.empty(); };
  std::string text =
      fmt::format("Capacity is the flow past which some queue grows without bound.{}\n",
                  std::ranges::any_of(controls, is_checked) ? " Runs just under and over it check it." : "");
  for (const FlowControlResult& control : controls) {
    if (control.capacity_withheld.empty()) continue;
    text += fmt::format("{} has no capacity figure: {}.\n", control.name, control.capacity_withheld);
  }
  return text;
}

std::string given_demand_line(const std::vector<FlowControlResult>& controls, double peak_hour_factor) {
  for (const FlowControlResult& control : controls) {
    if (!control.overall) continue;
    const double volume = control.overall->volume;
    const std::string origin = fmt::format(",\nwhich is the hour's {} over a peak hour factor of {:.2f}",
                                           flow_text(volume * peak_hour_factor), peak_hour_factor);
    return fmt::format("Delay, level of service and 95th-percentile queue (vehicles) are at the given {} veh/h{}.\n",
                       flow_text(volume), peak_hour_factor < 1 ? origin : "");
  }
  return "";
}

std::string flow_table(const std::vector<FlowControlResult>& controls, const Demand& demand) {
  const Yardsticks yardsticks = yardsticks_of(controls);
  std::vector<Row> rows = {{"Control", "Capacity (veh/h)", "95% interval", "Ceiling", "Over today", "Ratio", "v/c",
                            "Delay (s)", "95th (s)", "Level", "Queue"}};
  for (const FlowControlResult& control : controls) rows.push_back(flow_row(control, yardsticks));
  drop_blank_columns(rows);
  const auto shown = [&](std::string_view heading) { return std::ranges::count(rows.front(), heading) > 0; };
  std::string text = format_table(rows, "lrrrrrrrrrr") + "\n";
  if (shown("Capacity (veh/h)")) text += capacity_lines(controls);
  if (shown("Ceiling")) {
    text += fmt::format("A ceiling is a proved upper bound for any control of the same family.{}\n",
                        has_pedestrians(demand) ? " It ignores pedestrians, and holds with them." : "");
  }
  if (shown("Over today"))
    text += "Over today is that capacity over the most that the junction's own signal sustains.\n";
  if (shown("Ratio")) text += "Ratio is the lane-free figure over that control's.\n";
  text += given_demand_line(controls, demand.peak_hour_factor);
  std::vector<std::string> names(controls.size());
  std::ranges::transform(controls, names.begin(), &FlowControlResult::name);
  text += today_line(names);
  for (const FlowControlResult& control : controls) text += flag_line(control.name, run_totals(control));
  for (const FlowControlResult& control : controls) {
    if (!control.design.empty()) text += fmt::format("{}: {}\n", control.name, control.design);
  }
  return text;
}

std::string approach_table(const std::vector<FlowControlResult>& controls) {
  std::vector<Row> rows;
  for (const FlowControlResult& control : controls) {
    if (control.approaches.empty()) continue;
    Row heading = {"Delay (s) by approach"};
    Row row = {control_label(control.name)};
    for (const auto& [name, leg, service] : control.approaches) {
      heading.insert(heading.end(), {name, ""});
      row.insert(row.end(), {flagged(delay_cell(service.mean_delay, service.delay_is_lower_bound), run_totals(control)),
                             service.level_of_service});
    }
    if (rows.empty()) rows.push_back(std::move(heading));
    rows.push_back(std::move(row));
  }
  return rows.empty() ? "" : "\n" + format_table(rows, "l" + std::string(rows.front().size() - 1, 'r'));
}

std::string pedestrian_table(const std::vector<FlowControlResult>& controls) {
  std::vector<Row> rows;
  for (const FlowControlResult& control : controls) {
    if (!control.pedestrians) continue;
    Row heading = {"Pedestrians' delay (s) by leg"};
    Row row = {control_label(control.name)};
    const auto add = [&](const std::string& title, const PedestrianService& service) {
      heading.insert(heading.end(), {title, ""});
      row.insert(row.end(), {flagged(delay_cell(service.mean_delay, service.delay_is_lower_bound), run_totals(control)),
                             service.level_of_service});
    };
    for (const PedestrianService& crossing : control.crossings) add(crossing.leg, crossing);
    add("All", *control.pedestrians);
    heading.emplace_back("Longest");
    row.push_back(delay_cell(control.pedestrians->longest_delay, control.pedestrians->delay_is_lower_bound));
    if (rows.empty()) rows.push_back(std::move(heading));
    rows.push_back(std::move(row));
  }
  return rows.empty() ? "" : "\n" + format_table(rows, "l" + std::string(rows.front().size() - 1, 'r'));
}

std::string driven_table(const std::vector<FlowControlResult>& controls) {
  const auto least = [](std::optional<double> value) { return value ? fmt::format("{:.2f}", *value) : "-"; };
  std::vector<Row> rows = {{"As driven, in all runs", "Vehicles", "Contacts", "Least gap (m)", "To a pedestrian (m)",
                            "Least time to collision (s)"}};
  for (const FlowControlResult& control : controls) {
    if (!control.driven) continue;
    const Driven& driven = *control.driven;
    rows.push_back({control_label(control.name), flow_text(driven.vehicles), std::to_string(driven.contacts),
                    least(driven.least_gap), least(driven.least_pedestrian_gap),
                    least(driven.least_time_to_collision)});
  }
  drop_blank_columns(rows);
  return rows.size() == 1 ? "" : "\n" + format_table(rows, "lrrrrr");
}

std::string timing_lines(const FlowControlResult& control) {
  std::string text;
  for (const FlowTiming& timing : control.timings) {
    text += fmt::format(
        "At {} veh/h, {} ran at {:.1f} times real time, and re-planned in {:.1f} ms (99th percentile {:.1f}, worst "
        "{:.1f}).\n",
        flow_text(timing.offered), control.name, timing.real_time_factor, 1e3 * timing.median_latency,
        1e3 * timing.latency_99, 1e3 * timing.worst_latency);
  }
  return text.empty() ? text : "\n" + text;
}

}  // namespace

Exit conclude_flow(Console& console, const FlowResult& result, const Demand& demand,
                   const std::filesystem::path& folder, bool is_rough) {
  if (!result.ok) {
    console.error(fmt::format("no run counts, so nothing was written\n  {}", fmt::join(result.notes, "\n  ")));
    return Exit::no_plan;
  }
  Json lead = {{"ok", true}};
  lead.update(Json::parse(read_file(folder / "timing.json")));
  console.notes(result.notes);
  std::vector<FlowControlResult> by_family = result.controls;
  std::ranges::stable_sort(by_family, {}, [](const FlowControlResult& control) {
    const ControlEntry* entry = find_control(control.name);
    return entry != nullptr ? entry->family : Family::user;
  });
  const std::string caution =
      is_rough ? "ROUGH: a few short runs, with no checks or intervals. For figures to quote, leave out --quick.\n\n"
               : "";
  console.summary({caution + flow_table(by_family, demand) + approach_table(by_family) + pedestrian_table(by_family) +
                       driven_table(by_family) + timing_lines(result.controls.front()) +
                       written_line(folder, has_pedestrians(demand) ? "five CSV tables" : "four CSV tables"),
                   with_results(lead, folder)});
  return Exit::done;
}

}  // namespace lanefree::cli
