#pragma once

#include <cstddef>

#include "signal/logic/priority_rules.hpp"
#include "signal/sumo/worker/collisions.hpp"
#include "signal/sumo/worker/tracker.hpp"

namespace lanefree::sumo {

/// Reads from SUMO, after each step, what drivers and detectors see near the junction, and who has collided.
class Observer {
 public:
  /// All three must outlive it.
  Observer(const Job& job, Tracker& tracker, const signals::ConflictAreas& areas);

  void look();

  signals::LaneUsers& users() { return users_; }
  const signals::Traffic& traffic() const { return traffic_; }

  /// Pairs whose bodies have touched, by SUMO's own test or by their rectangles.
  int collisions() const { return collisions_.count(); }

 private:
  void read_lane(std::size_t lane);
  void find_collisions();

  const Job& job_;
  Tracker& tracker_;
  const signals::ConflictAreas& areas_;
  signals::LaneUsers users_;
  signals::Traffic traffic_;
  Collisions collisions_;
};

}  // namespace lanefree::sumo
