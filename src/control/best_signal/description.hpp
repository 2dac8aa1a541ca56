#pragma once

#include <string>

#include "lanefree/scenario.hpp"
#include "signal/logic/layout.hpp"

// A design in words.
namespace lanefree::best_signal {

/// Each leg's lanes, their width and use, and its phasing; then the timing. The phases have their green times.
std::string description_of(const Scenario& designed, SignalPolicy policy);

/// Says so if some leg has more lanes in, or more out, than it was given. Empty otherwise.
std::string note_on_gates(const Intersection& given, const Intersection& designed);

}  // namespace lanefree::best_signal
