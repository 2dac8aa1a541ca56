#pragma once

#include "plan/fast/repair.hpp"

namespace lanefree::fast {

/// The least time in which each vehicle of `alone`, which holds, reaches its goal with the road to itself.
double least_solo_time(const Scenario& scenario, Traffic alone, std::uint64_t seed,
                       const std::function<bool()>& must_stop);

}  // namespace lanefree::fast
