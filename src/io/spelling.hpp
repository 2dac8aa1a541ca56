#pragma once

#include "io/toml_node.hpp"

namespace lanefree {

/// Trims a scenario's keys, and lowers the case of all but the user's own names. Where a type is referred to in other
/// case than it was declared in, the declared name is put. Throws InputError for a key that is then there twice.
void tidy_spelling(TomlNode& root, std::string_view source);

}  // namespace lanefree
