#pragma once

#include "control/best_signal/trials.hpp"

namespace lanefree::best_signal {

/// The options' effort, and less where they want no capacity or only a rough one.
double search_effort(const FlowOptions& options);

/// The design that carries the most in the trials. It is the junction as given, under Webster or max-pressure, unless
/// another beats that with no collision or gridlock. A low `effort` leaves steps out.
Design best_design(const Scenario& scenario, const Trials& trials, double effort);

}  // namespace lanefree::best_signal
