#include "signal/logic/layout.hpp"

#include <algorithm>

namespace lanefree::signals {

bool has_demand(const Aspects& aspects, const Traffic& traffic) {
  for (std::size_t link = 0; link < aspects.size(); ++link) {
    if (may_go(aspects[link]) && traffic[link].is_ready()) return true;
  }
  return false;
}

bool serves(const Layout& layout, int phase, int link) {
  const Aspect aspect = layout.phases[phase][link];
  return may_go(aspect) &&
         std::ranges::none_of(layout.phases, [&](const Aspects& other) { return other[link] > aspect; });
}

bool is_called(const Layout& layout, int phase, const Traffic& traffic) {
  for (int link = 0; link < std::ssize(traffic); ++link) {
    if (traffic[link].is_ready() && serves(layout, phase, link)) return true;
  }
  return false;
}

}  // namespace lanefree::signals
