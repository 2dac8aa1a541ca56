#pragma once

#include <cstdint>
#include <vector>

#include "study/flow/site.hpp"

// Arrivals for the runs that measure a capacity. They are as random as the scenario's own over seconds, but bring each
// movement its exact share over minutes, so that a queue's growth tells of the junction and not of the run's luck.
namespace lanefree::flow {

/// Seconds for which `rush_arrivals` come twice as fast.
double rush_length(const Site& site, double scale);

/// At `scale` times the demand, after an opening rush. The rush breaks down any flow that lasts only until a first
/// queue forms, and gives an overloaded lane a queue that will not run dry.
std::vector<Arrival> rush_arrivals(const Site& site, double scale, double duration, std::uint64_t seed);

}  // namespace lanefree::flow
