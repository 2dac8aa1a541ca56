#pragma once

#include <optional>
#include <vector>

#include "plan/lanes/reservation_table.hpp"

namespace lanefree::lanes {

/// A speed profile for each route, given in order of coming, that ends at its goal at the earliest common time found.
/// A vehicle starts as fast as its route's first run, or slower where it could not give way otherwise.
std::optional<std::vector<SpeedProfile>> schedule_batch(const std::vector<const Route*>& routes,
                                                        ReservationTable& table);

}  // namespace lanefree::lanes
