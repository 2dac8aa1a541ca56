#pragma once

#include <string>
#include <vector>

#include "signal/logic/junction.hpp"

namespace lanefree::signals {

/// What a user should know of a run in SUMO.
std::vector<std::string> notes_on(const Scenario& scenario, const Junction& junction, SignalPolicy policy,
                                  const Driver& driver);

/// Those of them that hold for any layout.
std::vector<std::string> notes_on_drivers(const Driver& driver);

}  // namespace lanefree::signals
