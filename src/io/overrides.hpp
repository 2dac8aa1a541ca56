#pragma once

#include <string>

#include "io/toml_node.hpp"

namespace lanefree {

/// Puts "KEY=VALUE" into a scenario's TOML, to be read and checked like the rest. Throws InputError.
void apply_override(TomlNode& root, const std::string& assignment);

/// What a message about an override starts with.
std::string override_label(const std::string& assignment);

}  // namespace lanefree
