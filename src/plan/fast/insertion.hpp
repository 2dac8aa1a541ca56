#pragma once

#include <cstdint>

#include "plan/fast/traffic.hpp"

namespace lanefree::fast {

/// Builds traffic afresh from `guesses`: vehicles are put in as they would reach the centre, and each takes the
/// earliest passage that fits among those before it. Local search alone is slow to spread a crowd out in time.
Traffic insert_in_turn(const Traffic& guesses, std::uint64_t seed);

}  // namespace lanefree::fast
