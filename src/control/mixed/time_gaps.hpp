#pragma once

#include "control/mixed/route_table.hpp"
#include "signal/flow_setup.hpp"

namespace lanefree::mixed {

/// s by route: the mean time gap at which a standing queue of human drivers discharges as it does in SUMO. `signal`
/// must have been designed for human drivers alone.
std::vector<double> calibrated_time_gaps(const Scenario& scenario, const RouteTable& table,
                                         const signals::FlowSetup& signal);

}  // namespace lanefree::mixed
