#pragma once

#include <cstdint>
#include <vector>

#include "lanefree/scenario.hpp"
#include "report/page.hpp"

namespace lanefree::report {

/// To the millimetre.
Json corners_json(const std::vector<Point>& points);

/// A scene of the replay with no traces yet: the kerbs, the lines painted on the road, the legs and their movements.
/// It has the scenario's crossings if its runs had people.
Json empty_scene(std::uint64_t key, const Scenario& scenario, bool has_people = false);

/// The same for a layout that a control chose, with each incoming lane's turns, and the scenario for its phases.
Json layout_scene(const Scenario& scenario, bool has_people);

}  // namespace lanefree::report
