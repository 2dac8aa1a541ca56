#pragma once

#include <algorithm>

#include "base/invariant.hpp"
#include "lanefree/plan.hpp"

namespace lanefree::sim {

inline constexpr double same_instant = 1e-9;  ///< s

/// Replaces a track from `rest.times.front()` on, which is one of its knots.
inline void splice(Track& track, const Track& rest) {
  const double from = rest.times.front();
  const auto knot = std::ranges::lower_bound(track.times, from - same_instant) - track.times.begin();
  LANEFREE_INVARIANT(track.times.at(knot) <= from + same_instant);
  const auto join = [](auto& kept, std::size_t count, const auto& added, int skipped) {
    kept.resize(count);
    kept.insert(kept.end(), added.begin() + skipped, added.end());
  };
  join(track.times, knot + 1, rest.times, 1);
  join(track.states, knot + 1, rest.states, 1);
  join(track.controls, knot, rest.controls, 0);
}

}  // namespace lanefree::sim
