#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <vector>

#include "signal/logic/crossing_places.hpp"
#include "signal/logic/road_user.hpp"

namespace lanefree::signals {

/// Someone on a crossing, or at its kerb and free to cross.
struct Walker {
  int crossing = 0;  ///< among the crosswalks
  bool from_right = true;
  double speed = 0.0;    ///< m/s, when unhindered
  double pace = 0.0;     ///< m/s, at present
  double walked = 0.0;   ///< m of their centre past their own kerb
  bool on_road = false;  ///< or about to be
  bool goes = false;     ///< may step off, or walk on
};

/// A driver who is to stop for people.
struct Yield {
  RoadUser user;
  double stand = 0.0;        ///< the position to stop at
  bool has_to_stop = false;  ///< otherwise they will have passed before it gets there
};

/// Who gives way at the crossings. People go before every vehicle that can still stop, and wait for one that cannot.
///
/// A driver keeps able to stop before a crossing while anyone is in the strip that its body will sweep, or would come
/// into that before it is gone. One who might have to stand on the crossing stays off it while anyone comes its way.
/// A kerb-side turn with priority waits at the crossing of its exit. Any other driver would block traffic there, so it
/// waits for that crossing at its stop line or waiting point, and no one steps out in front of it once it has set off.
class CrossingRules {
 public:
  /// The first three must outlive it. `margin` is the metres that a driver keeps from people.
  CrossingRules(const JunctionGeometry& geometry, const std::vector<Link>& links,
                const std::vector<Crosswalk>& crosswalks, SignalPolicy policy, double margin);

  /// Says which walkers go, and which of the vehicles yield.
  void update(std::vector<RoadUser> users, const std::vector<Walker*>& walkers);

  /// By the users' ids.
  const std::map<std::size_t, Yield>& yields() const { return yields_; }

 private:
  struct Zone : CrossingZone {
    double stand = 0.0;           ///< the position at which a driver waits before it
    std::optional<double> point;  ///< the line or waiting point at which it waits instead, while it can

    /// The position up to which one who stands can still yield. It is past `enter` where legs meet so sharply that a
    /// queue at its own stop line is near the exit's crossing, and people would wait for that for ever.
    double held_until = 0.0;
  };

  /// One vehicle that is near a zone.
  struct Passage {
    const RoadUser* user = nullptr;
    const Zone* zone = nullptr;
    bool cannot_stop = false;
    bool has_set_off = false;  ///< from the zone's point
    double braking = 0.0;      ///< s until it would have to brake for the zone
    double arrival = 0.0;      ///< s until it could be there
    double gone = 0.0;         ///< s until it has left that; infinite if it may have to stand there
  };

  /// m from a walker's front to a zone's strip, and from their back to its far side.
  struct Way {
    double to_strip = 0.0;
    double to_clear = 0.0;
  };

  void place_stand(Zone& zone, const LinkGeometry& link, SignalPolicy policy) const;
  bool is_past(const RoadUser& user, double position) const;
  void survey(const std::vector<Walker*>& walkers);
  const std::vector<Zone>& zones_of(const RoadUser& user) const;
  double sure_reach(const RoadUser& user) const;
  void add_passages(const RoadUser& user, const std::vector<bool>& in_use);
  Way way_of(const Walker& walker, const Zone& zone) const;
  bool is_in_the_way(const Walker& walker, const Passage& passage) const;
  double time_to_clear(const Walker& walker, const Passage& passage) const;
  bool stops_walker(const Passage& passage, const Walker& walker) const;
  void give_way(const Passage& passage, const Walker& walker, std::map<std::size_t, Yield>& yields) const;

  const JunctionGeometry& geometry_;
  const std::vector<Link>& links_;
  const std::vector<Crosswalk>& crosswalks_;
  double margin_;
  bool has_lines_;                              ///< stop lines, just before the crossings; a roundabout has none
  std::vector<std::vector<Zone>> zones_;        ///< by link, and within that by body
  std::vector<RoadUser> users_;                 ///< by lane, each in its order
  std::vector<std::vector<Passage>> passages_;  ///< by crossing
  std::map<std::size_t, Yield> yields_;
};

}  // namespace lanefree::signals
