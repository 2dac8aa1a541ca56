// The peak hour may start at any row and pass midnight, and of equal hours the first is taken. A detector's unassigned
// volumes do not help to choose it. Where each movement has its own peak hour factor f, the junction's is ΣV / Σ(V/f).

#include "import/counts/peak.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "import/counts/balance.hpp"
#include "import/counts/cells.hpp"
#include "import/counts/crossings.hpp"
#include "import/counts/period.hpp"
#include "lanefree/error.hpp"

namespace lanefree::import::counts {
namespace {

void describe_window(const Window& window, const std::vector<Series>& all, Remarks& remarks) {
  const Series& series = *window.series;
  const std::string volume = volume_text(window.total * window.to_hourly());
  std::vector<std::string> periods;
  for (const Series& one : all) {
    if (periods.empty() || periods.back() != one.period) periods.push_back(one.period);
  }
  if (!series.timed) {
    remarks.note(fmt::format("the counts have no times, and are taken for one hour's: {} veh/h in all", volume));
    if (all.size() > 1)
      remarks.warn(fmt::format("of the periods {}, the busiest is taken: {}; --period chooses another",
                               some_of(periods), series.period));
    return;
  }
  const std::string period = periods.size() > 1 && !series.period.empty() ? " (" + series.period + ')' : "";
  remarks.note(fmt::format("the peak hour is {}{}, with {} veh/h in all", window.when(), period, volume));
  if (window.counted() != hour) {
    remarks.warn(fmt::format("the counts are for {} minutes, not for a whole hour, and are scaled to one",
                             volume_text(static_cast<double>(window.counted()) / minute)));
  }
}

void remark_on_empty_cells(const Window& window, Remarks& remarks) {
  for (const Bin& bin : window.bins) {
    if (bin.volumes.empty()) {
      remarks.warn(
          fmt::format("{} is in the peak hour but has no counts, and is taken as 0", bin.records.front()->place));
    } else if (bin.volumes.size() != window.bins.front().volumes.size()) {
      remarks.note("empty cells are taken as 0");
    }
  }
}

std::vector<std::optional<double>> volumes_in(const Window& window, const Survey& survey, Remarks& remarks) {
  std::vector<std::optional<double>> volumes(survey.movements.size());
  for (const Record& record : survey.records) {
    for (const Count& count : record.counts) {
      if (count.value && survey.classes[count.vehicles].may_drive()) volumes[count.movement] = 0.0;
    }
  }
  std::map<int, std::set<Seconds>> missing;
  for (const Bin& bin : window.bins) {
    for (const auto& [movement, vehicles, type, count] : bin.volumes) {
      if (count) volumes[movement] = volumes[movement].value_or(0) + *count * window.to_hourly();
      if (!count) missing[movement].insert(bin.start);
    }
  }
  std::vector<std::string> partly;
  std::vector<std::string> wholly;
  for (const auto& [movement, starts] : missing) {
    const std::string name = survey.movements[movement].name();
    if (!volumes[movement]) wholly.push_back(name);
    if (volumes[movement])
      partly.push_back(fmt::format("{} in {} of {} rows", name, starts.size(), window.bins.size()));
  }
  if (!wholly.empty()) remarks.warn("missing throughout, and given no traffic: " + some_of(wholly, 12));
  if (!partly.empty()) {
    remarks.warn("counts are missing in the peak hour and taken as 0, so these are too low: " + some_of(partly, 12));
  }
  for (auto& volume : volumes) {
    if (volume) volume = std::round(*volume * 1000) / 1000;
  }
  return volumes;
}

std::vector<TypeVolumes> types_in(const Window& window, const Survey& survey, Remarks& remarks) {
  std::vector<TypeVolumes> types(survey.movements.size());
  for (const Bin& bin : window.bins) {
    for (const Volume& volume : bin.volumes)
      types[volume.movement][volume.type] += volume.value.value_or(0) * window.to_hourly();
  }
  for (std::size_t i = 0; i < types.size(); ++i) {
    auto& [cars, trucks, buses, vans, articulated, motorcycles] = types[i];
    if (trucks + buses + articulated > 0) continue;
    trucks = cars * survey.movements[i].heavy_share;
    cars -= trucks;
    if (trucks > 0) remarks.note("each movement's share of heavy vehicles is taken for the type truck");
  }
  return types;
}

void describe_classes(const Window& window, const Survey& survey, Remarks& remarks) {
  std::map<std::pair<int, int>, double> volumes;  // by type and class
  for (const Bin& bin : window.bins) {
    for (const Volume& one : bin.volumes) {
      if (one.value > 0.0) volumes[{one.type, one.vehicles}] += one.value.value_or(0) * window.to_hourly();
    }
  }
  std::vector<std::string> parts;
  for (const auto& [key, volume] : volumes) {
    const TrafficClass& users = survey.classes[key.second];
    const bool is_sum = users.is_all() || (users.motor() & ~(1U << static_cast<unsigned>(key.first))) != 0;
    const std::string name = users.stated() ? in_quotes(users.name) : "all vehicles";
    parts.push_back(fmt::format("{} as {} from {}{}", volume_text(volume), motor_types[key.first],
                                is_sum && volumes.size() > 1 ? "the rest of " : "", name));
    if (!users.stated() && volumes.size() > 1) {
      remarks.warn(
          "the counts that name no class are taken to include the classes that are named; if they are the cars "
          "alone, say so with --class, by their sheet's name or their column's heading");
    }
  }
  const bool only_all = volumes.size() == 1 && volumes.begin()->first == std::pair(0, 0);
  if (!only_all) remarks.note("by class, the veh/h are " + joined(parts));
}

/// The hour's volume over the rate in its busiest 15 minutes, or in the shortest time above that which rows make up.
std::optional<double> measured_factor(const Window& window, Remarks& remarks) {
  const Seconds step = window.series->step;
  const auto rows = static_cast<std::size_t>((quarter_hour + step - 1) / step);
  if (window.counted() != hour || rows >= window.bins.size()) return std::nullopt;
  double most = 0.0;
  for (std::size_t first = 0; first + rows <= window.bins.size(); ++first) {
    double sum = 0.0;
    for (const Bin& bin : window.bins.subspan(first, rows)) sum += bin.total;
    most = std::max(most, sum);
  }
  const Seconds span = step * static_cast<Seconds>(rows);
  const double factor = std::min(1.0, window.total * static_cast<double>(span) / hour / most);
  remarks.note(fmt::format("the peak hour factor is {:.3f}: the busiest {} minutes have {} vehicles", factor,
                           span / minute, volume_text(most)));
  return factor;
}

/// The one factor that gives the same total flow rate as the file's factors do.
double stated_factor(const PeakHour& peak, const Survey& survey, Remarks& remarks) {
  double volume = 0.0;
  double rate = 0.0;
  std::set<double> factors;
  for (std::size_t i = 0; i < survey.movements.size(); ++i) {
    const auto factor = survey.movements[i].peak_hour_factor;
    const double own = peak.volumes[i].value_or(0);
    if (!factor || own == 0) continue;
    factors.insert(*factor);
    volume += own;
    rate += own / *factor;
  }
  if (factors.empty()) {
    remarks.note("the counts give no peak hour factor, so it is 1; set demand.peak_hour_factor if you know it");
    return 1.0;
  }
  remarks.note(fmt::format("the peak hour factor is {:.3f}, {}", volume / rate,
                           factors.size() == 1 ? "as the file says" : "from the file's factors, weighted by volume"));
  return volume / rate;
}

}  // namespace

PeakHour find_peak_hour(const Survey& survey, const std::string& period, Remarks& remarks) {
  const Timetable timetable(survey, remarks);
  const std::vector<Series> all = series_of(survey, timetable, period, remarks);
  if (all.empty() && !period.empty()) {
    throw InputError(fmt::format("no counts lie within --period {}; the file has {}", in_quotes(excerpt(period)),
                                 periods_in(survey, timetable)));
  }
  const Window window = busiest_window(all, survey, remarks);
  check_balance(window, survey, remarks);
  describe_window(window, all, remarks);
  describe_classes(window, survey, remarks);
  for (const std::string& note : window.series->remarks.notes) remarks.note(note);
  for (const std::string& warning : window.series->remarks.warnings) remarks.warn(warning);
  remark_on_empty_cells(window, remarks);
  PeakHour peak{volumes_in(window, survey, remarks), types_in(window, survey, remarks),
                pedestrians_in(window, survey, timetable)};
  const auto measured = measured_factor(window, remarks);
  peak.factor = std::round(1000 * (measured ? *measured : stated_factor(peak, survey, remarks))) / 1000;
  if (peak.factor < 0.5) {
    remarks.warn(
        fmt::format("a peak hour factor of {} is implausibly low; look for a wrong count in that hour", peak.factor));
  }
  return peak;
}

}  // namespace lanefree::import::counts
