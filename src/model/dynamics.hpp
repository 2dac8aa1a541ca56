#pragma once

#include <vector>

#include "lanefree/plan.hpp"
#include "lanefree/scenario.hpp"

namespace lanefree {

/// m/s. Tyre slip is divided by no less than this, which keeps the model defined at a standstill.
inline constexpr double slip_speed_floor = 1.0;

/// The linear single-track model of one vehicle type; docs/model.md has the equations.
struct Dynamics {
  VehicleType type;
  bool sideslip_in_course = true;

  /// The time derivative of each state.
  State slope(const State& state, Control control) const;

  /// 1/s. No lateral mode is faster than this at the given speed; they are stiff when it is low.
  double lateral_stiffness(double speed) const;

  /// One classical Runge-Kutta step, for a duration well under 1 / lateral_stiffness.
  State step(const State& state, Control control, double duration) const;

  /// Holds a control for any duration, in as many steps as accuracy needs.
  State advance(State state, Control control, double duration) const;
};

Dynamics dynamics_of(const Scenario& scenario, const Vehicle& vehicle);

State start_state(const Vehicle& vehicle);

inline Pose pose_of(const State& state) { return {state.x, state.y, state.heading}; }

/// The states that a track's controls lead to at the given rising times. The last control holds past the track's end.
std::vector<State> drive(const Dynamics& dynamics, State start, const Track& track, const std::vector<double>& times);

/// Seconds to cover a straight distance at full acceleration, up to the top speed.
double dash_time(const VehicleType& type, double start_speed, double distance);

/// The longest straight dash from a start to its goal. No plan is faster.
double time_bound(const Scenario& scenario);

}  // namespace lanefree
