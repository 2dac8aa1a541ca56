#include "signal/logic/walk_timing.hpp"

#include <algorithm>
#include <cmath>

namespace lanefree::signals {

Layout with_walk_minimums(Layout layout, double cycle, bool pretimed) {
  for (int phase = 0; phase < std::ssize(layout.phases); ++phase) {
    double& least = layout.phases[phase].timing.min_green;
    double needed = least;
    double flow = 0.0;
    for (const SignalCrossing& crossing : layout.crossings) {
      if (crossing.phase != phase) continue;
      needed = std::max(needed, green_for(layout, crossing));
      flow += crossing.flow;
    }
    least = std::lerp(least, needed, pretimed ? 1.0 : -std::expm1(-flow * cycle));
  }
  return layout;
}

double pedestrian_occupancy(double flow) { return flow <= 1000 ? flow / 2000 : std::min(0.4 + flow / 10000, 0.9); }

double pedestrian_factor(const Layout& layout, int phase, int link, const TurnGreen& turn) {
  constexpr double screening_headway = 5.0;  // s; in a shorter gap the turn would not have gone anyway
  for (const SignalCrossing& crossing : layout.crossings) {
    if (!crossing.exits[link]) continue;
    if (std::ranges::count(concurrent_phases(layout, crossing.phase), phase) == 0) continue;
    const double service = std::min(turn.green, crossing.walk + crossing.clearance);
    if (service <= turn.queue_service) continue;
    const double occupancy = pedestrian_occupancy(3600 * crossing.flow * turn.cycle / service) *
                             (1 - 0.5 * turn.queue_service / service) * (service - turn.queue_service) /
                             (turn.green - turn.queue_service) * std::exp(-screening_headway * turn.opposing);
    return 1 - occupancy;
  }
  return 1.0;
}

}  // namespace lanefree::signals
