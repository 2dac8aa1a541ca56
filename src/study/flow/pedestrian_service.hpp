#pragma once

#include <optional>

#include "study/flow/runner.hpp"

// The pedestrians' delay and level of service, defined in one way for every control from when each stepped off.
namespace lanefree::flow {

/// Of those who reach one leg's crossing, or any, in the runs' windows. Delay is the wait at the kerb.
PedestrianService measure_pedestrians(const Site& site, const RunSet& runs, bool stop_sign,
                                      std::optional<int> leg = std::nullopt);

/// Whether people came, and the control said nothing of any of them.
bool ignores_pedestrians(const RunSet& runs);

}  // namespace lanefree::flow
