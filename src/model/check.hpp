#pragma once

#include <string>
#include <vector>

#include "lanefree/scenario.hpp"

namespace lanefree {

/// Throws InputError for the first value out of range, pose off the road, or pair of overlapping starts or goals.
void check_scenario(const Scenario& scenario);

/// The first part of check_scenario: every table, the road, the demand and the obstacles.
void check_settings(const Scenario& scenario);

/// The second part: each vehicle by itself, wherever it stands.
void check_vehicles(const Scenario& scenario);

/// Throws InputError, naming `key`, unless the scenario has a type of that name.
void check_type_name(const Scenario& scenario, const std::string& key, const std::string& type);

/// Throws InputError, naming `key`, unless a vehicle of the type may start at that speed.
void check_start_speed(const Scenario& scenario, const std::string& key, const std::string& type, double speed);

}  // namespace lanefree
