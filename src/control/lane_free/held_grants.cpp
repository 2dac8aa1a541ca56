#include "control/lane_free/held_grants.hpp"

#include "sim/splice.hpp"

namespace lanefree::lane_free {

void HeldGrants::admit(std::size_t id, Track track, sim::Zone& road) {
  if (road.can_revise()) return road.admit(id, std::move(track));
  tracks_[id] = std::move(track);
}

void HeldGrants::revise(std::size_t id, const Track& rest, sim::Zone& road) {
  if (!holds(id)) return road.revise(id, rest);
  sim::splice(tracks_.at(id), rest);
}

void HeldGrants::send_before(double time, sim::Zone& road) {
  for (auto held = tracks_.begin(); held != tracks_.end();) {
    if (held->second.times.front() < time) {
      road.admit(held->first, std::move(held->second));
      held = tracks_.erase(held);
    } else {
      ++held;
    }
  }
}

}  // namespace lanefree::lane_free
