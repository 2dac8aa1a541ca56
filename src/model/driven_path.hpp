#pragma once

#include <cstdint>
#include <vector>

#include "lanefree/controller.hpp"
#include "lanefree/plan.hpp"

namespace lanefree {

/// Where a body really went, on a time grid that all bodies of a run share.
struct DrivenPath {
  double length = 0.0;  ///< m
  double width = 0.0;   ///< m
  std::int64_t first_step = 0;
  std::vector<State> states;
  RoadUserKind kind = RoadUserKind::automated;

  std::int64_t end_step() const { return first_step + static_cast<std::int64_t>(states.size()); }
  const State& at(std::int64_t step) const { return states[step - first_step]; }
};

}  // namespace lanefree
