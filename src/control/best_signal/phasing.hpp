#pragma once

#include <vector>

#include "signal/logic/junction.hpp"

// The phases of a candidate junction.
namespace lanefree::best_signal {

/// By leg, the nearest to `wanted` that the lanes allow: a turn in a shared lane gets no arrow, and one from two lanes
/// or across four is never permitted.
std::vector<signals::TurnPhasing> feasible_phasing(const signals::Junction& junction,
                                                   std::vector<signals::TurnPhasing> wanted);

/// Whether the junction's phases let such a turn go in gaps.
bool permits_unsafe_turn(const signals::Junction& junction);

/// Gives each phase the longest yellow and all-red that any of its movements has in the phases of `given`.
void keep_clearances(signals::Junction& junction, const signals::Junction& given);

/// As a scenario lists them, in rings and barriers, with their clearances and any `greens`, in seconds by phase.
std::vector<Phase> listed_phases(const signals::Junction& junction, const std::vector<double>& greens = {});

}  // namespace lanefree::best_signal
