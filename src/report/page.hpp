#pragma once

#include <cstddef>
#include <nlohmann/json_fwd.hpp>
#include <string>

namespace lanefree::report {

using Json = nlohmann::json;

/// JSON that is inert inside a script element, whatever its strings hold.
std::string script_json(const Json& value);

/// The whole page, which draws itself from the results and the replay.
std::string page_text(const Json& results, const Json& replay);

/// Bytes that a replay may add to the page of these results, if it is to stay under 5 MB.
std::size_t replay_budget(const Json& results);

}  // namespace lanefree::report
