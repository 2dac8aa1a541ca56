#pragma once

#include "signal/logic/layout.hpp"

namespace lanefree::signals {

/// Vehicles on the incoming lanes that a phase serves, less those on its outgoing lanes (Varaiya, 2013).
int pressure(const Layout& layout, int phase, const Traffic& traffic);

/// The phase of greatest pressure among those with a vehicle to serve. `current` wins a tie, or if there is none.
int max_pressure_phase(const Layout& layout, const Traffic& traffic, int current);

}  // namespace lanefree::signals
