#pragma once

#include <string>

#include "lanefree/plan.hpp"
#include "lanefree/scenario.hpp"
#include "model/trace.hpp"
#include "support/headings.hpp"

namespace lanefree::testing {

/// One car that has 26 m to go north from 10 m/s, which `dash_plan` does in 2 s.
inline Scenario dash_scenario() {
  return {.vehicles = {{.id = "A", .start = {2.5, -20, north}, .goal = {2.5, 6, north}}}};
}

inline Plan dash_plan() { return {2.0, {{"A", {0.0, 2.0}, {{3.0, 0.0}}}}}; }

/// One car, 4 m long, that enters after a step and drives north under a signal.
inline Trace short_trace(const std::string& id = "A") {
  return {.step = 0.5,
          .crossing_time = 1.0,
          .vehicles = {{id, "car", 4.0, 2.0, 1, {{{2.5, -10, north}, 10, -1.5, 0.02}, {{2.5, -5, north}, 9.25, 0, 0}}}},
          .signal_heads = {{{2.5, -5, north}, 5.0, {{0.0, Light::green}, {0.75, Light::yellow}}}}};
}

}  // namespace lanefree::testing
