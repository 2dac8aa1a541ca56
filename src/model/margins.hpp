#pragma once

#include "lanefree/scenario.hpp"

// What plans must leave for errors: room around each body, and authority for its feedback. This is tube planning, with
// a tube that is worked out from the spreads of the errors and checked by simulation. docs/errors.md has the rule.
namespace lanefree {

/// s between the repeats of an alarm, which a vehicle broadcasts once it has to stop.
inline constexpr double alarm_interval = 0.1;

/// The share of each acceleration limit that plans leave. At its default it rises to what the heaviest vehicles need.
double reserve_of(const Errors& errors);

/// The least that the scenario's errors need, whatever its own margins are.
Safety needed_margins(const Scenario& scenario);

/// With the reserve, and each margin that follows the errors, raised to what they need.
Scenario with_margins(Scenario scenario);

/// What a planning control is given: those margins, and types whose limits keep the reserve and the passengers'
/// comfort. Applying it again changes nothing.
Scenario planning_scenario(const Scenario& given);

}  // namespace lanefree
