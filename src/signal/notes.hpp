#pragma once

#include <string>
#include <vector>

#include "signal/logic/junction.hpp"

namespace lanefree::signals {

/// What a user should know of a run in SUMO.
std::vector<std::string> notes_on(const Scenario& scenario, const Junction& junction, SignalPolicy policy,
                                  const Driver& driver);

}  // namespace lanefree::signals
