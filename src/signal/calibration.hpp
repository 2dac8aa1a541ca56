#pragma once

#include "signal/saturation.hpp"

namespace lanefree::signals {

/// The type whose queue a saturation flow refers to: the car, or the first if there is none.
const VehicleType& standard_type(const Scenario& scenario);

/// The scenario's driver. One that names a saturation flow gets the time gap at which cars going straight on discharge
/// at it, in a flow or in a batch. Throws InputError if no time gap does.
Driver calibrated_driver(SaturationMeter& meter, const Scenario& scenario, bool automated, bool at_road_speed);

}  // namespace lanefree::signals
