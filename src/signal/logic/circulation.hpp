#pragma once

#include <map>
#include <optional>
#include <tuple>
#include <vector>

#include "signal/logic/layout.hpp"
#include "signal/logic/road_user.hpp"

namespace lanefree::signals {

/// The rules of the road at a roundabout.
///
/// The first driver of each lane keeps able to stop at its give-way line. Just before it, the driver enters if a
/// follow-up headway has passed since the one ahead did, and if no one in either lane of the ring is due there within
/// its critical headway. That fixes, for every stretch that its body will share with another's, who goes first: the
/// entrant, where the other is still upstream of the gap, and otherwise the other. The second keeps a safe speed behind
/// the first. So an entry is safe when it is made and stays so, and the order is that of the traffic round the ring,
/// which the exits always drain.
///
/// The rules only ever hold drivers back. Within a lane, SUMO's own car following keeps the longer gaps.
class Circulation {
 public:
  /// Both must outlive it. `step` is in seconds.
  Circulation(const JunctionGeometry& geometry, const std::vector<Link>& links, double step);

  /// Those who have entered and are not yet clear of the roundabout, by id. The caller keeps their motion up to date.
  std::map<std::size_t, RoadUser>& users() { return users_; }

  /// Forgets those who are clear.
  void drop_those_gone();

  /// For the first of a lane. If it may enter now, it joins the users.
  bool admit(double time, const RoadUser& user);

  /// m/s after the coming step, for one of the users or the first of a lane; may be infinite.
  double highest_speed(const RoadUser& user) const;

 private:
  struct Precedence {
    std::size_t follower = 0;
    std::size_t leader = 0;
    const ConflictArea* stretch = nullptr;  ///< as the follower has it
  };

  const std::vector<ConflictArea>& stretches(const RoadUser& follower, const RoadUser& leader);
  bool settle_order(const RoadUser& user, double arrival, const RoadUser& other, std::vector<Precedence>& order);

  const JunctionGeometry& geometry_;
  const std::vector<Link>& links_;
  double step_;
  ConflictAreas areas_;
  std::map<std::tuple<int, int, int, int>, std::vector<ConflictArea>> stretches_;  ///< by the two links and bodies
  std::vector<std::vector<std::optional<double>>> passing_points_;  ///< by link: where each other passes its entry
  std::vector<double> last_entries_;                                ///< s by lane, at its give-way line
  std::map<std::size_t, RoadUser> users_;
  std::vector<Precedence> order_;
};

}  // namespace lanefree::signals
