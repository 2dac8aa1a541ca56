#pragma once

#include <array>

#include "plan/fast/contacts.hpp"
#include "plan/fast/sensitivity.hpp"

namespace lanefree::fast {

/// The derivatives of a contact's gap by each body's pose at the two ends of its step. Bulges count as constant.
struct GapSlopes {
  std::array<NodeSlope, 2> first;
  std::array<NodeSlope, 2> second;
};

GapSlopes gap_slopes(const Contact& contact, const Trajectory& first, const Trajectory& second);

GapSlopes gap_slopes(const Contact& contact, const Trajectory& body, const Kerb& kerb);

}  // namespace lanefree::fast
