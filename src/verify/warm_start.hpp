#pragma once

#include "lanefree/plan.hpp"
#include "lanefree/scenario.hpp"

namespace lanefree {

/// The tracks of any plan that suit the scenario's vehicles, in the scenario's order and with their states driven
/// again. One that is absent or malformed, or ends nowhere near its goal, is left without times.
Plan usable_tracks(const Scenario& scenario, const Plan& given);

}  // namespace lanefree
