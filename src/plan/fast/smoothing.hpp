#pragma once

#include <functional>

#include "plan/fast/traffic.hpp"

namespace lanefree::fast {

/// ∫ (along² + across²) dt, in m²/s³.
float effort_of(const Trajectory& path);

/// Lowers the acceleration effort of traffic that holds, one vehicle at a time, and leaves it holding.
void smooth(Traffic& traffic, const std::function<bool()>& must_stop);

}  // namespace lanefree::fast
