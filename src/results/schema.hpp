#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

namespace lanefree {

/// Throws InputError, naming the first key that does not fit one of the definitions in results.schema.json, such as
/// "flow". Keys that the schema lacks are let through, as a later release may have added them.
void check_against_schema(const nlohmann::json& file, const std::string& definition);

}  // namespace lanefree
