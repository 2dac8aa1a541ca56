#pragma once

#include <optional>
#include <string>

#include "flow/runner.hpp"

// Delays, queues and levels of service, defined in one way for every control from its vehicles' passages.
namespace lanefree::flow {

/// Of one movement or, with none, of the whole junction, over one or more runs at one demand. Capacity and the level of
/// service are left for `rate_service`.
Service measure_service(const Junction& junction, const RunSet& runs, std::optional<int> movement);

void rate_service(Service& service, std::optional<double> capacity, bool stop_sign);

/// One or more runs at one demand. The flow offered is the one that came, luck included.
FlowPoint measure_point(const Junction& junction, const RunSet& runs);

/// Of a planning control's runs at one demand; none if it never planned.
std::optional<FlowTiming> measure_timing(const Junction& junction, const RunSet& runs);

}  // namespace lanefree::flow
