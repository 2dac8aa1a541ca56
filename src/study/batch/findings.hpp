#pragma once

#include <string>
#include <vector>

#include "study/batch/search.hpp"

namespace lanefree {

/// Capacity, T_min and N_max, and why the search stopped. The options are those of the search.
ControlResult summarise_curve(const Curve& curve, const Scenario& scenario, const StudyOptions& options);

/// What a reader must know beside the figures: gridlocks, collisions, sizes with no plan, and what each control had to
/// say about the batch at its capacity.
std::vector<std::string> notes_on(const std::vector<Curve>& curves);

}  // namespace lanefree
