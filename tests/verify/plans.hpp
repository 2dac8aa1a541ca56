#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "base/random.hpp"
#include "geometry/vector.hpp"
#include "lanefree/verify.hpp"
#include "model/dynamics.hpp"

namespace lanefree::testing {

inline std::string fault_lines(const Verdict& verdict) {
  std::string text;
  for (const Fault& fault : verdict.faults) text += (text.empty() ? "" : "\n") + fault.message;
  return text;
}

/// A scenario and its plan, built together: each goal is wherever the controls lead.
struct TrialCrossing {
  Scenario scenario;
  Plan plan;

  explicit TrialCrossing(double seconds) : plan{seconds, {}} {}

  /// The controls share the time equally.
  void add(const std::string& id, Pose start, double speed, const std::vector<Control>& controls = {{}},
           const std::string& type = "car") {
    Track track{id, {0.0}, controls, {}};
    for (std::size_t k = 1; k <= controls.size(); ++k) track.times.push_back(plan.crossing_time * k / controls.size());
    Vehicle vehicle{id, type, start, speed, {}};
    const Dynamics dynamics = dynamics_of(scenario, vehicle);
    vehicle.goal = pose_of(drive(dynamics, start_state(vehicle), track, {plan.crossing_time}).back());
    vehicle.goal.heading = wrap_angle(vehicle.goal.heading);
    scenario.vehicles.push_back(vehicle);
    plan.vehicles.push_back(track);
  }

  VehicleType& car() { return scenario.types.at("car"); }
  Verdict verdict() const { return verify(scenario, plan); }

  std::string faults() const { return fault_lines(verdict()); }

  /// A vehicle's states every `step` seconds: the brute force that the verifier is compared with.
  std::vector<State> dense_states(std::size_t index, double step) const {
    std::vector<double> times;
    for (int k = 0; k * step <= plan.crossing_time + 1e-9; ++k) times.push_back(k * step);
    const Vehicle& vehicle = scenario.vehicles[index];
    return drive(dynamics_of(scenario, vehicle), start_state(vehicle), plan.vehicles[index], times);
  }
};

/// Harsh and jumpy, with decelerations that cannot stop a vehicle starting at `speed` within `seconds`.
inline std::vector<Control> random_controls(Random& random, double speed, double seconds) {
  std::vector<Control> controls(1 + random.index(8));
  for (Control& control : controls) {
    control = {random.uniform(-std::min(3.0, speed / seconds), 3), random.uniform(-0.3, 0.3)};
  }
  return controls;
}

}  // namespace lanefree::testing
