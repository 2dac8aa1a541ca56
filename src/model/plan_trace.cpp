#include "model/plan_trace.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "lanefree/error.hpp"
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

}  // namespace

Trace trace_of(const Scenario& scenario, const Plan& plan, double longest_step) {
  constexpr double most_steps = 1e7;
  const double steps = std::ceil(plan.crossing_time / longest_step);
  if (!(steps >= 1 && steps <= most_steps)) {
    throw InputError(fmt::format("a plan of {} s cannot be sampled every {} s", plan.crossing_time, longest_step));
  }
  Trace trace{.step = plan.crossing_time / steps, .crossing_time = plan.crossing_time};
  std::vector<double> times(static_cast<std::size_t>(steps) + 1);
  for (std::size_t k = 0; k < times.size(); ++k) times[k] = k * trace.step;

  for (const Vehicle& vehicle : scenario.vehicles) {
    const Track& track = track_to_sample(plan, vehicle);
    const Dynamics dynamics = dynamics_of(scenario, vehicle);
    const std::vector<State> states = drive(dynamics, start_state(vehicle), track, times);
    TraceVehicle& sampled =
        trace.vehicles.emplace_back(TraceVehicle{vehicle.id, vehicle.type, dynamics.type.length, dynamics.type.width});
    for (std::size_t k = 0; k < times.size(); ++k) {
      const Control control = control_from(track, times[k]);
      sampled.samples.push_back({pose_of(states[k]), states[k].speed, control.acceleration, control.steering});
    }
  }
  return trace;
}

}  // namespace lanefree
