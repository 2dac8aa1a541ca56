#pragma once

#include <list>
#include <optional>

#include "plan/fast/repair.hpp"
#include "plan/lanes/route.hpp"

// The optimiser cannot pull a body back across a median or an island. A drive along the lanes is never on the wrong
// side.
namespace lanefree::fast {

/// Fills `path` with a drive along a route, slowed to last the agent's steps, and then fitted to its goal.
Violation guess_from_route(const Problem& problem, int vehicle, const lanes::Route& route, Trajectory& path);

/// New starts for a batch's vehicles that have lost their way.
class LaneStarts {
 public:
  explicit LaneStarts(const Scenario& scenario);

  /// As Repairer::repair, with a second try if the first fails and any vehicle can be rescued.
  bool repair(Repairer& repairer, Traffic& traffic, std::int64_t patience) {
    return repairer.repair(traffic, patience) || (rescue(traffic) && repairer.repair(traffic, patience));
  }

  /// Puts on its lane path each vehicle that breaks a rule of its own, if it has the time to drive that and does better
  /// there. Returns whether any moved.
  bool rescue(Traffic& traffic);

  /// Whether the shortest routes are in doubt at this crossing time. On the plain cross they seldom are.
  bool needed(double duration) const { return duration > needed_from_; }

 private:
  struct Known {
    State start;
    Pose goal;
    VehicleType type;
    std::optional<lanes::Route> route;
  };

  const std::optional<lanes::Route>& course_of(const Agent& agent);

  const Scenario& scenario_;
  double needed_from_;  // s
  std::optional<lanes::Roadway> site_;
  std::list<Known> known_;
};

}  // namespace lanefree::fast
