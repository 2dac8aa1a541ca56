#pragma once

#include "control/best_signal/trials.hpp"

namespace lanefree::best_signal {

/// The design that carries the most in the trials. It is the junction as given, under Webster or max-pressure, unless
/// another beats that with no collision or gridlock.
Design best_design(const Scenario& scenario, const Trials& trials);

}  // namespace lanefree::best_signal
