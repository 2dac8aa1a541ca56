#include "control/scheduled/offset_table.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "base/interrupt.hpp"
#include "base/parallel.hpp"
#include "control/scheduled/speed_profiles.hpp"
#include "plan/fast/simd.hpp"
#include "plan/lanes/reservation_table.hpp"

namespace lanefree::scheduled {
namespace {

using lanes::Blocked;
using lanes::LaneRun;
using lanes::never;

/// s added to both ends of an interval. The search adds times of up to minutes in single precision.
constexpr double float_rounding = 1e-4;

/// The table grows with the square of the runs, so a junction with many routes gets fewer on each. This is some 100 MB.
constexpr double most_runs = 6000.0;

/// A run is timed mostly as it clears the junction, since until then it holds up others, and partly at its exit. The
/// small rest falls on its start, which of two like runs favours the one that frees its gate sooner.
constexpr double weight_of_clearing = 0.72;
constexpr double weight_of_exit = 0.25;

double timing_of(const lanes::Route& route, const LaneRun& run) {
  return weight_of_clearing * run.times[route.last_inside + 1] + weight_of_exit * run.times.back();
}

Blocked blocked_by_body(const LaneRun& ours, const LaneRun& other, const std::vector<lanes::CellConflict>& conflicts,
                        double time_gap) {
  Blocked blocked;
  for (const auto& [cell, first, last] : conflicts) {
    blocked.from = std::min(blocked.from, other.times[first] - ours.times[cell + 1]);
    blocked.to = std::max(blocked.to, other.times[last + 1] - ours.times[cell]);
  }
  return {blocked.from - time_gap, blocked.to + time_gap};
}

/// `spans(place, other_place)` are those that bodies and the exit gate block.
template <class Spans>
BlockedOffsets offsets_of(const Scenario& scenario, const TabledRoute& ours, const TabledRoute& other,
                          const Spans& spans) {
  BlockedOffsets offsets;
  offsets.from.reserve(static_cast<std::size_t>(ours.places) * other.places);
  offsets.to.reserve(offsets.from.capacity());
  for (int other_place = 0; other_place < other.places; ++other_place) {
    for (int place = 0; place < ours.places; ++place) {
      Blocked span = spans(place, other_place);
      if (ours.entry_gate == other.entry_gate) {
        const GatePass leader = entry_pass(other.route, other.run_at(other_place), 0.0);
        const GatePass follower = entry_pass(ours.route, ours.run_at(place), 0.0);
        span = {-never, std::max(span.to, earliest_pass(scenario, leader, follower))};
      }
      offsets.from.push_back(static_cast<float>(span.from - float_rounding));
      offsets.to.push_back(static_cast<float>(span.to + float_rounding));
    }
    offsets.reach.push_back(*std::max_element(offsets.to.end() - ours.places, offsets.to.end()));
  }
  return offsets;
}

}  // namespace

OffsetTable::OffsetTable(const Scenario& scenario, const std::vector<TrafficClass>& classes) {
  add_routes(scenario, classes);
  place_runs();
  const std::size_t count = routes_.size();
  blocked_.resize(count * count);
  parallel_for(count, [&](std::size_t one) {
    for (std::size_t other = one; other < count; ++other) fill_pair(scenario, one, other);
  });
  for (std::size_t pair = 0; pair < blocked_.size(); ++pair) {
    double& memory = routes_[pair % count].memory;
    for (const double reach : blocked_[pair].reach) memory = std::max(memory, reach);
  }
}

void OffsetTable::add_routes(const Scenario& scenario, const std::vector<TrafficClass>& classes) {
  lanes::RouteLibrary library(scenario);
  library.prepare(classes);
  for (const auto& [traffic, routes] : library.all()) {
    for (const lanes::Route& route : routes) {
      routes_.push_back({route, traffic, lanes::RouteLibrary::entry_gate(route), library.exit_gate(route)});
    }
  }
  constexpr int least_delays = 3;
  const double runs_each = most_runs / static_cast<double>(std::max<std::size_t>(routes_.size(), 1));
  const int delays = std::max(least_delays, static_cast<int>(std::sqrt(runs_each)));
  parallel_for(routes_.size(), [&](std::size_t k) {
    routes_[k].route = with_paired_delays(library.roadway(), routes_[k].route, delays);
  });
}

void OffsetTable::place_runs() {
  std::map<TrafficClass, double> quickest;
  for (const TabledRoute& tabled : routes_) {
    double& least = quickest.try_emplace(tabled.traffic, never).first->second;
    least = std::min(least, timing_of(tabled.route, tabled.run_at(0)));
  }
  for (TabledRoute& tabled : routes_) {
    tabled.first = static_cast<int>(time_lost_.size());
    tabled.places = fast::whole_vectors(static_cast<int>(tabled.route.runs.size()));
    for (int place = 0; place < tabled.places; ++place) {
      const double lost = timing_of(tabled.route, tabled.run_at(place)) - quickest.at(tabled.traffic);
      time_lost_.push_back(static_cast<float>(lost));
    }
  }
}

/// Both ways round.
void OffsetTable::fill_pair(const Scenario& scenario, std::size_t one, std::size_t other) {
  throw_if_interrupted();
  const TabledRoute& a = routes_[one];
  const TabledRoute& b = routes_[other];
  const auto conflicts = conflicts_between(a.route.swept, b.route.swept, scenario.safety.vehicle_margin);
  if (conflicts.empty() && a.exit_gate != b.exit_gate && a.entry_gate != b.entry_gate) return;
  std::vector<Blocked> spans;  // of a's start after b's
  for (int i = 0; i < a.places; ++i) {
    for (int j = 0; j < b.places; ++j) {
      Blocked& span =
          spans.emplace_back(blocked_by_body(a.run_at(i), b.run_at(j), conflicts, scenario.safety.time_gap));
      if (a.exit_gate != b.exit_gate) continue;
      const Blocked gate =
          lanes::blocked_by_exit(scenario, exit_pass(a.route, a.run_at(i), 0.0), exit_pass(b.route, b.run_at(j), 0.0));
      span = {std::min(span.from, gate.from), std::max(span.to, gate.to)};
    }
  }
  const auto forward = [&](int i, int j) { return spans[i * b.places + j]; };
  const auto backward = [&](int j, int i) { return Blocked{-forward(i, j).to, -forward(i, j).from}; };
  blocked_[one * routes_.size() + other] = offsets_of(scenario, a, b, forward);
  if (one != other) blocked_[other * routes_.size() + one] = offsets_of(scenario, b, a, backward);
}

}  // namespace lanefree::scheduled
