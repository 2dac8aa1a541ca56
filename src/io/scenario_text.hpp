#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "lanefree/scenario.hpp"

namespace lanefree {

/// Like load_scenario, from TOML text. `source` names it in messages.
Scenario parse_scenario(std::string_view text, std::string_view source, const std::vector<std::string>& overrides = {});

/// What `realistic` sets, as "KEY=VALUE".
std::vector<std::string> realistic_overrides();

/// The text that save_scenario writes. Parsing it gives the same scenario, to the bit.
std::string scenario_toml(const Scenario& scenario);

/// Remarks by dotted key: of a value, of a table, or "" for the head of the file.
using Comments = std::map<std::string, std::string>;

/// For people to read and edit. Keys at their defaults are left out, unless they have a comment.
std::string commented_toml(const Scenario& scenario, const Comments& comments);

/// The same tables and keys as one JSON object. Infinity is the string "inf".
std::string scenario_json(const Scenario& scenario);

}  // namespace lanefree
