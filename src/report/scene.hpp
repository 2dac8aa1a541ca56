#pragma once

#include <cstdint>

#include "lanefree/scenario.hpp"
#include "report/page.hpp"

namespace lanefree::report {

/// A scene of the replay with no traces yet: the kerbs, the lines painted on the road, the legs and their movements.
Json empty_scene(std::uint64_t key, const Scenario& scenario);

/// The same for a layout that a control chose, with each incoming lane's turns, and the scenario for its phases.
Json layout_scene(const Scenario& scenario);

}  // namespace lanefree::report
