#pragma once

#include "signal/logic/junction.hpp"

namespace lanefree::signals {

/// Gives each crossing of the scenario a phase to walk with, in the layout of a junction that has its phases.
///
/// A phase suits if all that may go over the crossing beside it are turns into its leg that have no arrow, and so
/// yield. An overlap that alone is in the way is taken out. Crossings that no phase suits share an exclusive one, at
/// the end of the cycle. The notes say so, and where fixed times are too short for the clearance.
void add_crossings(Junction& junction, const Scenario& scenario, SignalPolicy policy);

}  // namespace lanefree::signals
