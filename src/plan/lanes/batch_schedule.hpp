#pragma once

#include <optional>
#include <vector>

#include "plan/lanes/ledger.hpp"

namespace lanefree::lanes {

/// A speed profile for each course, given in order of coming, that ends at its goal at the earliest common time found.
/// A vehicle starts as fast as its course's first run, or slower where it could not give way otherwise.
std::optional<std::vector<SpeedProfile>> schedule_batch(const std::vector<const Course*>& courses, Ledger& ledger);

}  // namespace lanefree::lanes
