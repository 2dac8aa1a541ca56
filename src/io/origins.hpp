#pragma once

#include <map>
#include <string>
#include <string_view>

#include "io/toml_node.hpp"
#include "model/key_error.hpp"

namespace lanefree {

/// The node that each dotted key of a scenario was read from.
using Origins = std::map<std::string, const TomlNode*>;

/// Where to look for an error: "FILE:LINE", an override, or both where an override upset a value in the file.
std::string place_of(const KeyError& error, const Origins& origins, std::string_view source);

}  // namespace lanefree
