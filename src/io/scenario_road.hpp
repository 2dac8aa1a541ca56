#pragma once

#include <string>

#include "io/origins.hpp"
#include "lanefree/scenario.hpp"

namespace lanefree {

/// True for the keys that `read_road` reads.
bool is_road_key(const std::string& key);

/// Reads the legs, the outline and all that names movements, once the scenario's plain fields have been read.
void read_road(const TomlNode& root, Scenario& scenario, Origins& origins);

}  // namespace lanefree
