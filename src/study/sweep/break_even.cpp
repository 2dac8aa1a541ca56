#include "study/sweep/break_even.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "control/registry.hpp"
#include "model/trace_channels.hpp"
#include "study/sweep/levels.hpp"

namespace lanefree {
namespace comparison {
namespace {

using Values = std::vector<double>;
using Flows = std::vector<FlowControlResult>;

/// The axis, and how a sentence speaks of it.
struct Scale {
  bool is_share = false;
  Values values;  ///< rising

  std::string text(double value) const {
    return is_share ? fmt::format("{:g}%", 100 * value) : fmt::format("{:g}", value);
  }
  std::string_view unit() const { return is_share ? "automation" : "people an hour on each crossing"; }

  /// Three or more neighbours make a range, as in "0%, 50% to 90% and 100%".
  std::string list(const Values& some) const {
    const auto place = [&](std::size_t k) { return std::ranges::find(values, some[k]); };
    std::vector<std::string> parts;
    for (std::size_t first = 0, last = 0; first < some.size(); first = ++last) {
      while (last + 1 < some.size() && place(last + 1) == place(last) + 1) ++last;
      if (last < first + 2) last = first;
      parts.push_back(text(some[first]) + (last > first ? " to " + text(some[last]) : ""));
    }
    if (parts.size() == 1) return parts.front();
    return fmt::format("{} and {}", fmt::join(parts.begin(), parts.end() - 1, ", "), parts.back());
  }
};

/// A capacity with its interval, which is of no width if it has none.
struct Estimate {
  double capacity = 0.0;
  Interval interval;
  bool has_interval = true;
};

/// The highest of the named controls' capacities and of their intervals' ends; none unless each has a capacity.
std::optional<Estimate> best_of(const Flows& flows, const std::set<std::string>& names) {
  Estimate best;
  for (const std::string& name : names) {
    const auto control = std::ranges::find(flows, name, &FlowControlResult::name);
    const std::optional<double> capacity = control != flows.end() ? control->capacity : std::nullopt;
    if (!capacity) return std::nullopt;
    const Interval own = control->capacity_interval.value_or(Interval{*capacity, *capacity});
    best = {std::max(best.capacity, *capacity),
            {std::max(best.interval.low, own.low), std::max(best.interval.high, own.high)},
            best.has_interval && control->capacity_interval};
  }
  return best;
}

bool had_contact(const Flows& flows, const std::string& name) {
  const auto control = std::ranges::find(flows, name, &FlowControlResult::name);
  return control != flows.end() && control->driven.value_or(Driven()).contacts > 0;
}

std::string where_it_pays(const Scale& scale, const BreakEven& found) {
  const Values& ahead = found.ahead;
  const Values& all = scale.values;
  const std::string_view noun = scale.is_share ? "automated share" : "pedestrian flow";
  if (found.unknown == all) return fmt::format("cannot be judged at any {} studied", noun);
  if (ahead.empty()) return fmt::format("is shown to pay at no {} studied", noun);
  if (ahead == all) return fmt::format("pays at every {} studied, {} {}", noun, scale.list(all), scale.unit());
  if (scale.is_share && ahead.size() > 1 && std::equal(ahead.rbegin(), ahead.rend(), all.rbegin())) {
    return fmt::format("pays from {} {} up", scale.text(ahead.front()), scale.unit());
  }
  if (!scale.is_share && ahead == Values{0.0}) return "pays only with no pedestrians";
  if (!scale.is_share && std::equal(ahead.begin(), ahead.end(), all.begin())) {
    return fmt::format("pays up to {} {}", scale.text(ahead.back()), scale.unit());
  }
  return fmt::format("pays only at {} {}", scale.list(ahead), scale.unit());
}

std::string gain_words(const Values& ratios) {
  if (ratios.empty()) return "";
  const std::string least = fmt::format("{:.2f}", std::ranges::min(ratios));
  const std::string most = fmt::format("{:.2f}", std::ranges::max(ratios));
  return fmt::format(", where it carries {} times as much", least == most ? least : least + " to " + most);
}

std::string elsewhere(const Scale& scale, const BreakEven& found) {
  std::string text;
  const auto add = [&](const Values& values, std::string_view words) {
    if (!values.empty()) text += fmt::format("; {} at {}", words, scale.list(values));
  };
  add(found.overlapping, "the intervals overlap");
  add(found.behind, "it carries less");
  add(found.unsafe, "it had contacts, and so is unsafe,");
  add(found.unknown, "a capacity is missing");
  return text;
}

BreakEven compare(const Scale& scale, const std::map<double, const Flows*>& points, BreakEven found,
                  const std::set<std::string>& signals) {
  Values ratios;
  bool has_intervals = true;
  for (const double value : scale.values) {
    const Flows none;
    const Flows& flows = points.contains(value) ? *points.at(value) : none;
    const std::optional<Estimate> ours = best_of(flows, {found.control});
    const std::optional<Estimate> theirs = best_of(flows, signals);
    if (had_contact(flows, found.control)) {
      found.unsafe.push_back(value);
    } else if (!ours || !theirs) {
      found.unknown.push_back(value);
    } else {
      has_intervals &= ours->has_interval && theirs->has_interval;
      const bool is_ahead = ours->interval.low > theirs->interval.high;
      const bool is_behind = ours->interval.high < theirs->interval.low;
      (is_ahead ? found.ahead : is_behind ? found.behind : found.overlapping).push_back(value);
      if (is_ahead) ratios.push_back(ours->capacity / theirs->capacity);
    }
  }
  const std::string rival = signals.size() == 1 ? find_control(*signals.begin())->phrase
                                                : fmt::format("the best of the signals with {} drivers", found.drivers);
  found.sentence =
      fmt::format("Against {}, lane-free control{} {}{}{}.{}", rival, scale.is_share ? " in mixed traffic" : "",
                  where_it_pays(scale, found), gain_words(ratios), elsewhere(scale, found),
                  has_intervals ? "" : " Some capacities have no interval, so chance is not ruled out.");
  return found;
}

}  // namespace
}  // namespace comparison

std::vector<BreakEven> break_even(const SweepResult& result) {
  if (result.axes.size() != 1 || result.axes[0].keys.size() != 1) return {};
  comparison::Scale scale{has_share_axis(result.axes), result.axes[0].values};
  if (!scale.is_share && result.axes[0].keys[0] != pedestrians_key) return {};
  std::ranges::sort(scale.values);
  std::map<double, const comparison::Flows*> points;
  std::map<RoadUserKind, std::set<std::string>, std::greater<>> signals;  // human drivers first
  std::string subject;
  for (const SweepPoint& point : result.points) {
    points[point.values.at(0)] = &point.flows;
    for (const FlowControlResult& control : point.flows) {
      const ControlEntry* entry = find_control(control.name);
      if (entry != nullptr && entry->family == Family::signal) {
        signals[entry->sumo_drivers.value_or(RoadUserKind::human)].insert(control.name);
      }
      if (scale.is_share ? control.family == family_name(Family::mixed) : is_lane_free(control.name)) {
        subject = control.name;
      }
    }
  }
  if (subject.empty()) return {};
  std::vector<BreakEven> all;
  all.reserve(signals.size());
  for (const auto& [drivers, names] : signals) {
    all.push_back(comparison::compare(scale, points, {subject, std::string(kind_name(drivers))}, names));
  }
  return all;
}

}  // namespace lanefree
