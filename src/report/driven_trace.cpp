#include "report/driven_trace.hpp"

#include <fmt/core.h>

#include <array>
#include <charconv>
#include <cmath>
#include <fstream>
#include <map>
#include <optional>

#include "base/interrupt.hpp"
#include "io/csv.hpp"
#include "lanefree/error.hpp"

namespace lanefree::report {
namespace {

struct DrivenRow {
  std::string id;
  std::array<double, 4> numbers{};  ///< time, x, y and heading
};

std::optional<DrivenRow> driven_row(std::string_view line) {
  constexpr double wildest = 1e6;
  DrivenRow row;
  std::size_t read = 0;
  read_csv(line, ',', [&](std::size_t, std::size_t column, std::string_view cell) {
    if (column == 0) row.id = cell;
    if (column == 0 || column > row.numbers.size()) return;
    double& number = row.numbers.at(column - 1);
    const auto [end, error] = std::from_chars(cell.data(), cell.data() + cell.size(), number);
    read += error == std::errc() && end == cell.data() + cell.size() && std::abs(number) <= wildest ? 1 : 0;
  });
  return read == row.numbers.size() ? std::optional(row) : std::nullopt;
}

}  // namespace

/// Line by line, as a long run's file may be larger than any that is read whole.
Trace driven_trace(const std::filesystem::path& file, const Trace& planned, double from) {
  Trace trace{planned.step, planned.crossing_time, planned.vehicles};
  std::erase_if(trace.vehicles, [](const TraceVehicle& one) {
    return one.kind.value_or(RoadUserKind::automated) != RoadUserKind::automated;  // people follow no plan
  });
  std::map<std::string, TraceVehicle*> by_id;
  for (TraceVehicle& vehicle : trace.vehicles) {
    vehicle.samples.clear();
    by_id[vehicle.id] = &vehicle;
  }
  std::ifstream lines(file);
  std::string line;
  if (!std::getline(lines, line) || !line.starts_with("id,time,x,y,heading")) {
    throw InputError(fmt::format("{}:1: the columns must begin with id,time,x,y,heading", file.string()));
  }
  for (std::size_t number = 2; std::getline(lines, line); ++number) {
    throw_if_interrupted();
    const std::optional<DrivenRow> row = driven_row(line);
    if (!row) throw InputError(fmt::format("{}:{}: this row lacks a time or a pose", file.string(), number));
    const auto [time, x, y, heading] = row->numbers;
    const double step = (time - from) / trace.step;
    const auto found = by_id.find(row->id);
    constexpr double on_the_grid = 0.26;  // of a step; rows are half a step apart
    const bool in_trace = step > -on_the_grid && step < trace.crossing_time / trace.step + on_the_grid;
    if (found == by_id.end() || !in_trace || std::abs(step - std::round(step)) > on_the_grid) continue;
    TraceVehicle& vehicle = *found->second;
    if (vehicle.samples.empty()) vehicle.first_step = static_cast<int>(std::round(step));
    if (std::round(step) == vehicle.first_step + std::ssize(vehicle.samples))
      vehicle.samples.push_back({{x, y, heading}});
  }
  return trace;
}

}  // namespace lanefree::report
