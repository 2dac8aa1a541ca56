#pragma once

#include "control/mixed/traffic_lights.hpp"
#include "model/trace.hpp"
#include "signal/logic/junction.hpp"

// What the replay shows of the signal.
namespace lanefree::mixed {

/// One over each incoming lane, behind any crossing, and all at red.
std::vector<SignalHead> signal_heads(const Scenario& scenario, const signals::Junction& junction, int lanes);

/// Each shows the best of its lane's links.
void record_lights(std::vector<SignalHead>& heads, const signals::Junction& junction, const TrafficLights& lights,
                   double time);

}  // namespace lanefree::mixed
