#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "control/entry.hpp"

namespace lanefree {

/// Every built-in control, in the order of a flow's results.
const ControlEntries& control_registry();

/// Null for a name that is not built in.
const ControlEntry* find_control(std::string_view name);

/// As in "lane-free".
std::string_view family_name(Family family);

/// In the order of each study's results.
std::vector<std::string> flow_control_names();
std::vector<std::string> batch_control_names();

/// Those of the names that are in one of the families.
std::vector<std::string> of_families(std::vector<std::string> names, const std::vector<Family>& families);

/// `names`, less those that cannot run the scenario.
std::vector<std::string> controls_that_apply(std::vector<std::string> names, const Scenario& scenario);

/// Those of `names` that are wanted, in their order. A family's name stands for those of its controls that apply.
/// Throws InputError for a wanted one that is not among them, or that cannot run the scenario.
std::vector<std::string> controls_among(std::vector<std::string> names, const std::vector<std::string>& wanted,
                                        const Scenario& scenario);

bool is_lane_free(std::string_view control);

/// Whether the control runs the scenario's own timings, and so stands for the junction as it is today.
bool is_own_signal(std::string_view control);

/// As in "1.15.0". Empty if SUMO is missing, or none of the controls needs it.
std::string sumo_release_for(const std::vector<std::string>& controls);

/// These throw EnvironmentError at once if one of `options.controls` needs SUMO and it is missing.
BatchFactory batch_controls(const StudyOptions& options);
flow::ControlFactory flow_controls(const FlowOptions& options);

}  // namespace lanefree
