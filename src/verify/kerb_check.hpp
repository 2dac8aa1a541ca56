#pragma once

#include <optional>
#include <string>

#include "lanefree/plan.hpp"
#include "lanefree/scenario.hpp"

namespace lanefree::verifier {

/// Says how the kerbs that a plan carries differ from the scenario's, if they do. Their order does not matter.
std::optional<std::string> kerb_note(const Scenario& scenario, const Plan& plan);

}  // namespace lanefree::verifier
