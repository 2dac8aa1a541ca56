#pragma once

#include <optional>
#include <vector>

#include "study/flow/runner.hpp"

// Delays, queues and levels of service, defined in one way for every control from its vehicles' passages.
namespace lanefree::flow {

/// Of some movements or, with none, of the whole junction, over one or more runs at one demand. Capacity and the level
/// of service are left for the next two.
Service measure_service(const Site& site, const RunSet& runs, const std::vector<int>& movements = {});

/// For an approach or a junction, which the capacity manual grades by delay alone.
void rate_by_delay(Service& service, std::optional<double> capacity, bool stop_sign);

/// For a lane group's movements, which are also at level F wherever v/c is over 1.
void rate_in_lane_group(Service& service, std::optional<double> capacity, bool stop_sign);

/// One or more runs at one demand. The flow offered is the one that came, luck included.
FlowPoint measure_point(const Site& site, const RunSet& runs);

/// Of a planning control's runs at one demand; none if it never planned.
std::optional<FlowTiming> measure_timing(const Site& site, const RunSet& runs);

}  // namespace lanefree::flow
