#pragma once

#include <string>
#include <vector>

#include "signal/sumo/job.hpp"
#include "signal/sumo/network.hpp"

namespace lanefree::sumo {

/// One trip per entrant, in order. `headways` are theirs at saturation flow, in seconds.
std::vector<Trip> trips_of(const Scenario& scenario, const std::vector<signals::Entrant>& entrants,
                           const std::vector<double>& headways);

/// The .rou.xml, in which every entrant departs at time 0.
std::string routes_xml(const Scenario& scenario, const NetworkPlan& plan,
                       const std::vector<signals::Entrant>& entrants);

}  // namespace lanefree::sumo
