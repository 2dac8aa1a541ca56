#include "import/counts/series.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <tuple>

#include "import/counts/cells.hpp"
#include "lanefree/error.hpp"

namespace lanefree::import::counts {
namespace {

/// Gives each timed record its place on one time line.
class TimeLine {
 public:
  /// Whether 03/04 is in March or April only decides which days are neighbours: take the reading with them closest.
  explicit TimeLine(const std::vector<Record>& records) {
    std::array<std::set<int>, 2> days;
    std::array<bool, 2> possible{true, true};
    for (const Record& record : records) {
      for (std::size_t order = 0; record.date && order < 2; ++order) {
        const auto reading = record.date->readings[order];
        possible[order] = possible[order] && reading;
        if (reading) days[order].insert(*reading);
      }
    }
    const auto span = [&](std::size_t order) {
      return days[order].empty() ? 0 : *days[order].rbegin() - *days[order].begin();
    };
    order_ = possible[1] && (!possible[0] || span(1) < span(0)) ? 1 : 0;
    if (days[order_].size() == 1) only_day_ = *days[order_].begin();
  }

  Seconds time_of(const Record& record) const {
    if (!record.date) return only_day_ * day + record.start.value_or(0);
    const auto& readings = record.date->readings;
    return readings[order_].value_or(readings[1 - order_].value_or(0)) * day + record.start.value_or(0);
  }

 private:
  std::size_t order_ = 0;
  int only_day_ = 0;
};

/// The time from one row to the next; none if no two are within an hour.
std::optional<Seconds> step_of(const std::map<Seconds, const Record*>& times) {
  std::map<Seconds, std::pair<std::size_t, const Record*>> gaps;
  for (auto at = times.begin(); at != times.end() && std::next(at) != times.end(); ++at) {
    const Seconds gap = std::next(at)->first - at->first;
    if (gap <= hour) ++gaps.try_emplace(gap, 0, std::next(at)->second).first->second.first;
  }
  if (gaps.empty()) return std::nullopt;
  const auto& [step, shortest] = *gaps.begin();
  const auto usual = std::ranges::max_element(gaps, {}, [](const auto& gap) { return gap.second.first; });
  if (hour % step != 0 || usual->second.first > 2 * shortest.first) {
    throw InputError(
        fmt::format("{}: its time is {} minutes after the one before; rows must be evenly spaced, by a "
                    "whole part of an hour",
                    shortest.second->place, step / minute));
  }
  return step;
}

/// By block.
std::map<int, Seconds> steps_of(const std::vector<Record>& records, const TimeLine& line, Remarks& remarks) {
  std::map<int, std::map<Seconds, const Record*>> times;
  for (const Record& record : records) {
    if (record.start && !record.length) times[record.block].emplace(line.time_of(record), &record);
  }
  std::map<int, Seconds> steps;
  std::map<std::string, Seconds> by_period;
  for (const auto& [block, starts] : times) {
    const Record& first = *starts.begin()->second;
    const auto step = step_of(starts);
    if (step && first.titled_length && step != first.titled_length) {
      remarks.warn(fmt::format("a title says {} minutes, but the rows from {} on are {} minutes apart, which is used",
                               *first.titled_length / minute, first.place, *step / minute));
    }
    if (step) by_period[first.period] = *step;
    if (!step && !first.titled_length && !by_period.contains(first.period)) {
      remarks.note("nothing says how long a row lasts, so each is taken for an hour");
    }
    steps[block] = step.value_or(first.titled_length.value_or(by_period.try_emplace(first.period, hour).first->second));
  }
  return steps;
}

struct Entry {
  Count count;
  const Record* record;

  auto key() const { return std::tuple(count.movement, count.part, count.vehicles); }
};

void check_repeat(const Entry& first, const Entry& again, const Survey& survey, Remarks& remarks) {
  if (first.count.value == again.count.value) return remarks.note("counts that the file repeats are taken once");
  const Record& record = *again.record;
  if (record.date && record.start >= hour && record.start < 3 * hour && first.record != again.record) {
    return remarks.warn(
        fmt::format("times repeat on {}, as when clocks go back; the later rows are left out", record.date->text));
  }
  const std::string name = survey.movements[first.count.movement].name();
  if (first.record == again.record) {
    throw InputError(
        fmt::format("{}: two columns are both for {}; give each approach its own direction, as in "
                    "\"Northbound\", and each turn one column",
                    record.place, name));
  }
  throw InputError(
      fmt::format("{} and {} have different counts for {}{}; add a column that tells them apart, such as "
                  "Intersection, Date, Time or Class",
                  first.record->place, record.place, name, record.start ? " at " + clock_text(*record.start) : ""));
}

void fill_bin(Bin& bin, std::vector<Entry>& entries, Seconds step, const Survey& survey, Remarks& remarks) {
  std::ranges::stable_sort(entries, {}, &Entry::key);
  const Entry* last = nullptr;
  for (const Entry& entry : entries) {
    const Count& count = entry.count;
    if (last != nullptr && last->key() == entry.key()) {
      check_repeat(*last, entry, survey, remarks);
      continue;
    }
    if (last != nullptr && last->count.movement == count.movement && last->count.part == count.part) {
      const bool has_all = last->count.vehicles == 0;
      remarks.note(has_all ? "classes of vehicle are taken to be in the counts of all vehicles, and are not added"
                           : "the classes of vehicle are added up");
      if (has_all) continue;
    }
    last = &entry;
    const double scale = entry.record->hourly_rates ? static_cast<double>(step) / hour : 1.0;
    bin.counts.emplace_back(count.movement, count.value ? std::optional(*count.value * scale) : std::nullopt);
    if (!survey.movements[count.movement].unassigned) bin.total += count.value.value_or(0) * scale;
  }
}

}  // namespace

std::vector<Series> series_of(const Survey& survey, Remarks& remarks) {
  const TimeLine line(survey.records);
  std::map<int, Seconds> steps = steps_of(survey.records, line, remarks);
  const bool timed = std::ranges::any_of(survey.records, [](const Record& record) { return record.start.has_value(); });
  std::map<std::pair<std::string, Seconds>, std::map<Seconds, std::pair<const Record*, std::vector<Entry>>>> groups;
  const Record* summary = nullptr;
  for (const Record& record : survey.records) {
    if (timed && !record.start) {
      if (summary == nullptr) summary = &record;
      continue;
    }
    const Seconds step = timed ? record.length.value_or(steps[record.block]) : hour;
    const std::string period = timed || !record.date ? record.period : joined({record.period, record.date->text}, " ");
    const Seconds start = timed ? line.time_of(record) - (record.start_is_end ? step : 0) : 0;
    auto& entries = groups[{period, step}].try_emplace(start, &record, std::vector<Entry>()).first->second.second;
    for (const Count& count : record.counts) entries.push_back({count, &record});
  }
  if (summary != nullptr) {
    remarks.note(fmt::format("the table at {} has no times; it is taken for a summary, and not used", summary->place));
  }

  std::vector<Series> all;
  for (auto& [key, bins] : groups) {
    Series& series = all.emplace_back(Series{key.first, timed, key.second, {}});
    for (auto& [start, found] : bins) {
      fill_bin(series.bins.emplace_back(Bin{start, found.first}), found.second, series.step, survey, remarks);
    }
  }
  return all;
}

}  // namespace lanefree::import::counts
