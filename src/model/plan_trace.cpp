#include "model/plan_trace.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "geometry/vector.hpp"
#include "lanefree/error.hpp"
#include "model/crossings.hpp"
#include "model/dynamics.hpp"

namespace lanefree {
namespace {

/// The control in force from `time` on; the last one holds at the end.
Control control_from(const Track& track, double time) {
  const auto next = std::upper_bound(track.times.begin() + 1, track.times.end() - 1, time);
  return track.controls[next - track.times.begin() - 1];
}

const Track& track_to_sample(const Plan& plan, const Vehicle& vehicle) {
  const auto track = std::ranges::find(plan.vehicles, vehicle.id, &Track::id);
  if (track == plan.vehicles.end() || track->controls.empty() || track->times.size() != track->controls.size() + 1) {
    throw InputError(fmt::format("the plan has no well-formed track for vehicle \"{}\"", vehicle.id));
  }
  return *track;
}

/// A rejected plan can run away to any number, or to none. Its trace stays within this.
constexpr double wildest_sample = 1e6;

bool is_tame(const State& state) {
  return std::abs(state.x) + std::abs(state.y) + std::abs(state.heading) + std::abs(state.speed) <= wildest_sample;
}

double tamed(double control) { return std::clamp(control, -wildest_sample, wildest_sample); }

TraceVehicle sampled_track(const Dynamics& dynamics, const State& start, const Track& track, const std::string& type,
                           const std::vector<double>& times) {
  TraceVehicle sampled{track.id, type, dynamics.type.length, dynamics.type.width};
  const std::vector<State> states = drive(dynamics, start, track, times);
  State shown = start;
  for (std::size_t k = 0; k < times.size(); ++k) {
    if (is_tame(states[k])) shown = states[k];
    const Control control = control_from(track, times[k]);
    sampled.samples.push_back({pose_of(shown), shown.speed, tamed(control.acceleration), tamed(control.steering)});
  }
  return sampled;
}

/// `samples` are those of all the vehicles, and a trace counts its steps from 0 to `seconds` in an int.
void check_samples(double samples, double seconds, double step) {
  constexpr double most_samples = 1e7;
  const auto fail = [&](const std::string& reason) {
    throw InputError(fmt::format("a plan of {} s cannot be sampled every {} s: {}", seconds, step, reason));
  };
  if (!(step > 0 && seconds / step > 0)) fail("both must be finite and above 0");
  if (samples > most_samples) {
    fail(
        fmt::format("that makes {:.0f} samples, and at most {} are allowed; use a longer step", samples, most_samples));
  }
  if (seconds / step >= std::numeric_limits<int>::max()) fail("use a longer step");
}

}  // namespace

void add_flow_track(Trace& trace, const Scenario& scenario, const Track& track, double from) {
  constexpr double rounding = 1e-9;  // of a step
  const double first = std::max(std::ceil((track.times.front() - from) / trace.step - rounding), 0.0);
  const double last = std::floor(std::min(track.times.back() - from, trace.crossing_time) / trace.step + rounding);
  if (last < first) return;
  std::vector<double> times(static_cast<std::size_t>(last - first) + 1);
  for (std::size_t k = 0; k < times.size(); ++k)
    times[k] = std::max(from + (first + k) * trace.step, track.times.front());
  const Dynamics dynamics{scenario.types.at(track.type), scenario.sideslip_in_course};
  trace.vehicles.push_back(sampled_track(dynamics, track.states.at(0), track, track.type, times));
  trace.vehicles.back().first_step = static_cast<int>(first);
}

void add_walk(Trace& trace, const Walk& walk, double came, double from) {
  constexpr double rounding = 1e-9;  // of a step
  const double first = std::max(std::ceil((came - from) / trace.step - rounding), 0.0);
  const double last = std::floor(std::min(walk.end - from, trace.crossing_time) / trace.step + rounding);
  if (last < first || !(walk.end > walk.start)) return;
  TraceVehicle person{walk.id, "pedestrian", pedestrian_size, pedestrian_size, static_cast<int>(first)};
  person.kind = RoadUserKind::pedestrian;
  const double speed = norm(walk.to - walk.from) / (walk.end - walk.start);
  for (int step = person.first_step; step <= static_cast<int>(last); ++step) {
    const double time = from + step * trace.step;
    person.samples.push_back({pose_on(walk, time), time < walk.start ? 0.0 : speed});
  }
  trace.vehicles.push_back(std::move(person));
}

Trace flow_trace_of(const Scenario& scenario, const Plan& plan, double step) {
  double samples = 0.0;
  Trace trace{.step = step};
  for (const Track& track : plan.vehicles) {
    samples += std::ceil((track.times.back() - track.times.front()) / step);
    trace.crossing_time = std::max(trace.crossing_time, track.times.back());
  }
  for (const Walk& walk : plan.people) {
    samples += std::ceil(std::max(walk.end - walk.start, 0.0) / step);
    trace.crossing_time = std::max(trace.crossing_time, walk.end);
  }
  check_samples(samples, trace.crossing_time, step);
  for (const Track& track : plan.vehicles) add_flow_track(trace, scenario, track, 0.0);
  for (const Walk& walk : plan.people) add_walk(trace, walk, walk.start, 0.0);
  return trace;
}

Trace trace_of(const Scenario& scenario, const Plan& plan, double longest_step) {
  const double steps = std::ceil(plan.crossing_time / longest_step);
  check_samples((steps + 1) * scenario.vehicles.size(), plan.crossing_time, longest_step);
  Trace trace{.step = plan.crossing_time / steps, .crossing_time = plan.crossing_time};
  std::vector<double> times(static_cast<std::size_t>(steps) + 1);
  for (std::size_t k = 0; k < times.size(); ++k) times[k] = k * trace.step;

  for (const Vehicle& vehicle : scenario.vehicles) {
    trace.vehicles.push_back(sampled_track(dynamics_of(scenario, vehicle), start_state(vehicle),
                                           track_to_sample(plan, vehicle), vehicle.type, times));
  }
  return trace;
}

}  // namespace lanefree
