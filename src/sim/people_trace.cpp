#include "sim/people_trace.hpp"

#include <algorithm>
#include <cmath>

#include "sim/reference.hpp"

namespace lanefree::sim {
namespace {

/// `first` and `last` are the seconds of the trace between which it is there.
template <class SampleAt>
void add_samples(Trace& trace, TraceVehicle user, double first, double last, const SampleAt& sample_at) {
  user.first_step = static_cast<int>(std::max(std::ceil(first / trace.step), 0.0));
  for (int step = user.first_step; step * trace.step <= std::min(last, trace.crossing_time); ++step) {
    user.samples.push_back(sample_at(step * trace.step));
  }
  if (!user.samples.empty()) trace.vehicles.push_back(std::move(user));
}

std::vector<LightChange> changes_within(const std::vector<LightChange>& changes, double from, double length) {
  std::vector<LightChange> within;
  for (const LightChange& change : changes) {
    if (change.time <= from) within.clear();
    if (change.time <= from + length) within.push_back({std::max(change.time - from, 0.0), change.light});
  }
  return within;
}

}  // namespace

void add_driver(Trace& trace, const std::string& id, const std::string& type, const DrivenPath& path, double from) {
  const auto time_of = [&](std::int64_t step) { return static_cast<double>(step) * Reference::step - from; };
  const TraceVehicle driver{id, type, path.length, path.width, 0, {}, RoadUserKind::human};
  add_samples(trace, driver, time_of(path.first_step), time_of(path.end_step() - 2), [&](double time) {
    const std::int64_t step =
        std::clamp<std::int64_t>(std::llround((from + time) / Reference::step), path.first_step, path.end_step() - 2);
    const State& state = path.at(step);
    return TraceSample{pose_of(state), state.speed, (path.at(step + 1).speed - state.speed) / Reference::step};
  });
}

void add_signals(Trace& trace, const PlannedFlow& planned, double from) {
  for (const SignalHead& head : planned.signal_heads) {
    trace.signal_heads.push_back({head.stop_line, head.width, changes_within(head.changes, from, trace.crossing_time)});
  }
  for (const WalkSignal& signal : planned.walk_signals) {
    trace.walk_signals.push_back({signal.area, changes_within(signal.changes, from, trace.crossing_time)});
  }
}

}  // namespace lanefree::sim
