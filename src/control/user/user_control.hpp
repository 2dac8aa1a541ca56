#pragma once

#include "lanefree/controller.hpp"
#include "sim/flow_control.hpp"

namespace lanefree::user {

/// Runs a user's controller in the simulator's loop. Its `run` throws flow::ControlFailure for one that is unsafe,
/// throws or stalls. The scenario must outlive it.
std::unique_ptr<flow::FlowControl> flow_control(const Scenario& scenario, const UserControl& control);

}  // namespace lanefree::user
