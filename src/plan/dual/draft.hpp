#pragma once

#include <vector>

#include "lanefree/plan.hpp"
#include "plan/dual/bodies.hpp"

// A draft is a Plan with its tracks in the scenario's order and a state at each time. It need not hold, and its states
// need not follow from its controls.

namespace lanefree::dual {

/// Each vehicle follows its lanes, blind to the others, at an even acceleration.
Plan plain_draft(const Scene& scene, int intervals);

/// Gives matched tracks at least `intervals` intervals without changing their motion, and fills gaps with plain
/// guesses.
Plan completed_draft(const Scene& scene, Plan matched, int intervals);

/// A draft's states at rising shares of its crossing time, each driven from the state that begins its interval.
std::vector<State> states_at(const Dynamics& dynamics, const Track& track, const std::vector<double>& shares);

/// 0, 1/count, ... 1.
std::vector<double> even_shares(int count);

}  // namespace lanefree::dual
