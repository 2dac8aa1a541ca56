#include "import/counts/peak.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "import/counts/cells.hpp"
#include "import/counts/series.hpp"
#include "lanefree/error.hpp"

namespace lanefree::import::counts {
namespace {

constexpr double rounding = 1e-6;  // vehicles

/// The bins that start within an hour of the first.
struct Window {
  const Series* series = nullptr;
  std::span<const Bin> bins;
  double total = 0.0;

  Seconds counted() const { return series->step * static_cast<Seconds>(bins.size()); }
  double to_hourly() const { return static_cast<double>(hour) / static_cast<double>(counted()); }

  /// A whole hour beats a part of one, and of two that are as busy, the finer gives a peak hour factor.
  bool beats(const Window& other) const {
    if ((total > 0) != (other.total > 0)) return total > 0;
    if (std::min(counted(), hour) != std::min(other.counted(), hour)) return counted() > other.counted();
    const double more = total * to_hourly() - other.total * other.to_hourly();
    return std::abs(more) > rounding ? more > 0 : series->step < other.series->step;
  }

  std::string when() const {
    if (!series->timed) return series->period;
    const Bin& first = bins.front();
    std::string times = clock_text(first.start) + " to " + clock_text(bins.back().start + series->step);
    const Record& record = *first.record;
    if (!record.date) return times;
    return fmt::format("{} {} {}", times, record.start > day ? "in the count from" : "on", record.date->text);
  }
};

Window window_at(const Series& series, std::size_t first) {
  Window window{&series, {}, series.bins[first].total};
  std::size_t end = first + 1;
  for (; end < series.bins.size(); ++end) {
    const Seconds start = series.bins[end].start;
    if (start + series.step > series.bins[first].start + hour || start < series.bins[end - 1].start + series.step)
      break;
    window.total += series.bins[end].total;
  }
  window.bins = std::span(series.bins).subspan(first, end - first);
  return window;
}

Window busiest_window(const std::vector<Series>& all, Remarks& remarks) {
  std::optional<Window> best;
  std::optional<Window> fullest;
  for (const Series& series : all) {
    for (std::size_t first = 0; first < series.bins.size(); ++first) {
      const Window window = window_at(series, first);
      if (!best || window.beats(*best)) best = window;
      if (window.counted() < hour && (!fullest || window.total > fullest->total)) fullest = window;
    }
  }
  if (!best || best->total <= 0) throw InputError("no vehicle is counted on any movement");
  if (fullest && fullest->total > best->total + rounding) {
    remarks.warn(fmt::format("{} is busier than the hour taken, with {} vehicles, but rows are missing from that hour",
                             fullest->when(), volume_text(fullest->total)));
  }
  return *best;
}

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
      remarks.warn(fmt::format("of the periods {}, the busiest is taken: {}", some_of(periods), series.period));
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
    if (bin.counts.empty()) {
      remarks.warn(fmt::format("{} is in the peak hour but has no counts, and is taken as 0", bin.record->place));
    } else if (bin.counts.size() != window.bins.front().counts.size()) {
      remarks.note("empty cells are taken as 0");
    }
  }
}

std::vector<std::optional<double>> volumes_in(const Window& window, const Survey& survey, Remarks& remarks) {
  std::vector<std::optional<double>> volumes(survey.movements.size());
  for (const Record& record : survey.records) {
    for (const Count& count : record.counts) {
      if (count.value) volumes[count.movement] = 0.0;
    }
  }
  std::map<int, std::set<Seconds>> missing;
  for (const Bin& bin : window.bins) {
    for (const auto& [movement, count] : bin.counts) {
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

PeakHour find_peak_hour(const Survey& survey, Remarks& remarks) {
  const std::vector<Series> all = series_of(survey, remarks);
  const Window window = busiest_window(all, remarks);
  describe_window(window, all, remarks);
  remark_on_empty_cells(window, remarks);
  PeakHour peak{volumes_in(window, survey, remarks)};
  const auto measured = measured_factor(window, remarks);
  peak.factor = std::round(1000 * (measured ? *measured : stated_factor(peak, survey, remarks))) / 1000;
  if (peak.factor < 0.5) {
    remarks.warn(
        fmt::format("a peak hour factor of {} is implausibly low; look for a wrong count in that hour", peak.factor));
  }
  return peak;
}

}  // namespace lanefree::import::counts
