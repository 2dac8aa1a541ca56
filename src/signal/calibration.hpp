#pragma once

#include "lanefree/controller.hpp"
#include "signal/saturation.hpp"

namespace lanefree::signals {

/// The type whose queue a saturation flow refers to: the car, or the first if there is none.
const VehicleType& standard_type(const Scenario& scenario);

/// The scenario's driver. One that names a saturation flow gets the time gap at which cars going straight on discharge
/// at it, in a flow or in a batch. Throws InputError if no time gap does.
/// One with neither that nor a time gap gets the gap of the capacity manual's base saturation flow.
Driver calibrated_driver(SaturationMeter& meter, const Scenario& scenario, RoadUserKind drivers, bool at_road_speed);

/// By link, what a flow's drivers scale their time gap by. Slow turns would discharge far below the capacity manual's
/// 95% (across) and 85% (to the kerb's side) of the flow straight on, so calibrated humans close up for them.
std::vector<double> time_gap_scales(SaturationMeter& meter, const Scenario& scenario, const Junction& junction,
                                    RoadUserKind drivers);

}  // namespace lanefree::signals
