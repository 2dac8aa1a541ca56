#pragma once

#include <cstdint>
#include <vector>

#include "flow/junction.hpp"

// Arrivals for the runs that measure a capacity. They are as random as the scenario's own over seconds, but bring each
// movement its exact share over minutes, so that a queue's growth tells of the junction and not of the run's luck.
namespace lanefree::flow {

/// Seconds for which `rush_arrivals` come twice as fast.
double rush_length(const Junction& junction, double scale);

/// At `scale` times the demand, after an opening rush. The rush breaks down any flow that lasts only until a first
/// queue forms, and gives an overloaded lane a queue that will not run dry.
std::vector<Arrival> rush_arrivals(const Junction& junction, double scale, double duration, std::uint64_t seed);

}  // namespace lanefree::flow
