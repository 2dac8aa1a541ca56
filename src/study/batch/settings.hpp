#pragma once

#include <string>
#include <vector>

#include "lanefree/study.hpp"
#include "model/options.hpp"

namespace lanefree {

inline constexpr int most_batch_vehicles = 1000;
inline constexpr OptionRange tolerance_range{"t_min_tolerance", 0, 1};

/// The options with their defaults filled in, and controls and sizes in order. Throws InputError.
StudyOptions resolve_options(StudyOptions options, const Scenario& scenario);

/// A sweep's default: 3 to 30, so that every point has the same range and a bounded cost.
std::vector<int> sweep_sizes(const Scenario& scenario);

/// Throws InputError unless the options are such as `resolve_options` gives.
void check_resolved(const StudyOptions& options, const Scenario& scenario);

/// Those of the rising sizes that the scenario can supply. Throws InputError if there is none.
std::vector<int> sizes_that_fit(const Scenario& scenario, const std::vector<int>& sizes);

/// Why the scenario has no larger batch, as a clause: "the start zone holds only 40 vehicles".
std::string size_limit_clause(const Scenario& scenario);

}  // namespace lanefree
