#include "signal/logic/max_pressure.hpp"

#include <limits>
#include <set>

namespace lanefree::signals {

int pressure(const Layout& layout, int phase, const Traffic& traffic) {
  std::set<int> incoming;
  std::set<int> outgoing;
  for (std::size_t link = 0; link < layout.links.size(); ++link) {
    if (!serves(layout, phase, static_cast<int>(link))) continue;
    incoming.insert(layout.links[link].from_lane);
    outgoing.insert(layout.links[link].to_lane);
  }
  int total = 0;
  for (std::size_t link = 0; link < layout.links.size(); ++link) {
    if (incoming.contains(layout.links[link].from_lane)) total += traffic[link].incoming;
    if (outgoing.contains(layout.links[link].to_lane)) total -= traffic[link].outgoing;
  }
  return total;
}

int max_pressure_phase(const Layout& layout, const Traffic& traffic, int current) {
  const int phases = static_cast<int>(layout.phases.size());
  int best = current;
  int greatest = std::numeric_limits<int>::min();
  for (int offset = 0; offset < phases; ++offset) {
    const int phase = (current + offset) % phases;
    const int value = pressure(layout, phase, traffic);
    if (value > greatest && is_called(layout, phase, traffic)) {
      best = phase;
      greatest = value;
    }
  }
  return best;
}

}  // namespace lanefree::signals
