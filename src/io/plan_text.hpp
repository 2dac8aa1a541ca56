#pragma once

#include <string>
#include <string_view>

#include "lanefree/plan.hpp"

namespace lanefree {

/// Like load_plan, from a file's bytes. `source` names it in messages.
Plan parse_plan(std::string_view bytes, std::string_view source);

/// The text that save_plan writes. Parsing it gives the same plan, to the bit.
std::string plan_json(const Plan& plan);

}  // namespace lanefree
