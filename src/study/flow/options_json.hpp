#pragma once

#include "lanefree/flow.hpp"
#include "results/json.hpp"

namespace lanefree {

/// Every option that a built-in control's figures depend on. Stored work is reused only while these are the same.
Json flow_options_json(const FlowOptions& options);
FlowOptions flow_options_from(const Json& json);

}  // namespace lanefree
