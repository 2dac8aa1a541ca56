#pragma once

#include "sim/flow_control.hpp"

namespace lanefree::flow {

using ControlMaker = std::function<std::unique_ptr<FlowControl>(const Scenario& planned)>;

/// Makes a control that plans, for the scenario that `planning_scenario` gives. Its vehicles still drive with the
/// limits of `given`, which must outlive it. Using it twice over, or with no errors and no comfort limits, changes
/// nothing.
std::unique_ptr<FlowControl> within_planning_limits(const Scenario& given, const ControlMaker& make);

}  // namespace lanefree::flow
