#pragma once

#include <map>

#include "sim/zone_controller.hpp"

namespace lanefree::lane_free {

/// Stands between the coordinator and the road. Where messages can be lost, a plan cannot be changed once it has been
/// sent, so each is held back until its vehicle is about to enter. Elsewhere every command goes straight through.
class HeldGrants {
 public:
  void admit(std::size_t id, Track track, sim::Zone& road);
  void revise(std::size_t id, const Track& rest, sim::Zone& road);

  bool holds(std::size_t id) const { return tracks_.contains(id); }

  /// Sends those of the vehicles that enter before `time`.
  void send_before(double time, sim::Zone& road);

 private:
  std::map<std::size_t, Track> tracks_;  // by id
};

}  // namespace lanefree::lane_free
