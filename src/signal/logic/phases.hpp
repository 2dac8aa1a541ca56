#pragma once

#include <string>
#include <vector>

#include "signal/logic/junction.hpp"

namespace lanefree::signals {

/// The scenario's phases, or phases made for the junction's conflicts where it has none or asks for split ones.
/// Every link may go in some phase, and no two in conflict are both green. `notes` gets what that took.
std::vector<Aspects> phases_of(const Scenario& scenario, const Junction& junction, std::vector<std::string>& notes);

}  // namespace lanefree::signals
