#pragma once

#include <cstddef>
#include <optional>
#include <unordered_map>
#include <vector>

#include "signal/logic/gap_acceptance.hpp"
#include "signal/logic/layout.hpp"
#include "signal/logic/minor_road.hpp"
#include "signal/logic/stop_sign.hpp"

namespace lanefree::signals {

/// The index of each link's second signal, at its waiting point; none if it has no such point. They follow the first.
std::vector<std::optional<int>> waiting_point_signals(const JunctionGeometry& geometry);

/// The rules of the road that SUMO's own leave out, as those know neither the area that a long body sweeps nor who is
/// still clearing the junction.
///
/// A driver can be held at the stop line, and a turn across also at its waiting point. One who can no longer stop at
/// such a point has a claim on the path up to the next. A driver is let past a point only if the signal allows it,
/// every claim in its way will have gone in time, and it can cross before those it must give way to. No one enters
/// behind a waiting turn, or stops in the way of one who came earlier, so every claim runs out and the junction cannot
/// lock.
///
/// The rules only ever hold drivers back, by what each point shows in SUMO. SUMO's own right of way stays on.
class PriorityRules {
 public:
  /// The geometry and the links must outlive it. A link that has gap headways is a two-way stop's minor road.
  PriorityRules(const JunctionGeometry& geometry, const std::vector<Link>& links, bool all_way_stop);

  /// What SUMO is to show at each stop line, and then at each waiting point, under the signal's aspects. It sets the
  /// users' leaders.
  const Aspects& update(double time, const Aspects& aspects, LaneUsers& users);

  /// Those held at the latest update whose signal had to stay green for a driver ahead. A lane that stops far back has
  /// both before the line at once.
  const std::vector<const RoadUser*>& held_on_green() const { return held_on_green_; }

  ConflictAreas& areas() { return areas_; }

 private:
  /// The next point at which a vehicle can be held.
  enum class Hold { line, waiting_point, none };

  struct Memory {
    double last_seen = 0.0;    ///< s
    double last_moved = 0.0;   ///< s
    bool has_stopped = false;  ///< at the line
    bool is_sneaker = false;
    bool has_yielded = false;  ///< to people, or stood behind one who did
    double last_held = 0.0;    ///< s at which such a driver last had a reason to stand
    bool is_let_go = false;    ///< past its last point, at the latest update
  };

  struct Approach {
    const RoadUser* user = nullptr;
    Memory* memory = nullptr;
    Hold next = Hold::line;
    bool is_first = false;       ///< no one from its lane is ahead of it before that point
    bool decides = false;        ///< no one on its link is
    bool is_blocked = false;     ///< by a turn ahead of it that may have to wait
    bool has_way = false;        ///< neither it nor anything ahead of it in its lane has to stop
    bool is_unhindered = false;  ///< nothing ahead of it has to
    bool leads = false;          ///< no one on its link is ahead of it before any point
    std::optional<Hold> passes;  ///< the last point that it has been let past, and is about to be unable to stop at
  };

  struct LinkState {
    double went = 0.0;    ///< s at which its green began
    double ended = -1e9;  ///< s at which its last one ended
    Aspect last_green = Aspect::green;
  };

  void note_aspects(const Aspects& aspects, const LaneUsers& users);
  void choose_sneakers(int link, const LaneUsers& users);
  void survey(std::vector<RoadUser>& lane);
  std::vector<Approach*> deciders_in_order();

  Hold next_point(const RoadUser& user) const;
  double position_of(Hold point, int link) const;
  bool is_clearing(const Approach& one) const;
  bool is_stalled(const Approach& one) const;
  bool waits_for_people(const Approach& one) const;
  bool gives_way(const Approach& one) const;
  bool is_allowed(const Approach& one) const;
  bool goes_before(const Approach& foe, const Approach& one) const;
  std::optional<Stretch> claim_of(const Approach& one) const;
  Stretch stretch_past(const Approach& one) const;
  bool enters_before(const Approach& first, const Approach& second) const;
  bool rejects_gap(const Approach& one, const Approach& other);
  bool is_clear_of(const Approach& one, const Approach& other);
  bool decide(const Approach& one);
  void let_through(const Approach& one);
  bool is_near_point(const Approach& one) const;

  const JunctionGeometry& geometry_;
  const std::vector<Link>& links_;
  std::vector<std::optional<int>> second_signals_;
  ConflictAreas areas_;
  std::optional<StopSign> stop_sign_;
  MinorRoad minor_road_;
  double time_ = 0.0;
  Aspects aspects_;
  std::vector<LinkState> states_;
  std::unordered_map<std::size_t, Memory> memories_;
  std::vector<Approach> approaches_;
  Aspects shown_;
  std::vector<const RoadUser*> held_on_green_;
};

}  // namespace lanefree::signals
