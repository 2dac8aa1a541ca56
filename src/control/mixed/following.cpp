#include "control/mixed/following.hpp"

#include <algorithm>
#include <cmath>

namespace lanefree::mixed {
namespace {

constexpr double standoff = 0.2;  // m short of a limit, for the rounding of steps

double distance_before(const LaneVehicle& vehicle, int steps) {
  if (steps <= 0) return vehicle.knot.distance;
  return steps <= std::ssize(vehicle.past) ? vehicle.past[vehicle.past.size() - steps].distance : 0.0;
}

}  // namespace

void give_way(Bounds& bounds, const RouteTable& table, const LaneVehicle& one, const LaneVehicle& leader, double lag) {
  const LaneRoute& ours = *one.route;
  const int lag_steps = static_cast<int>(std::ceil(lag / step - 1e-6));
  for_possible_routes(table, one.is_automated, leader, [&](const LaneRoute& its) {
    const double nearest = table.limit(ours, its, distance_before(leader, lag_steps));
    if (nearest == never) return;
    const Braking hastiest = Braking::at_most(one.limits.type, one.after(one.limits.type.max_acceleration));
    const double spacing = std::max(one.driver.standstill_gap - table.margin(), 0.0);
    if (nearest - standoff - spacing > hastiest.stop + one.driver.time_gap * hastiest.speed) return;

    // A leader is taken to brake at least as hard as its follower can, or the two could meet before either stops.
    VehicleType type = leader.limits.type;
    type.max_deceleration = std::max(type.max_deceleration, one.limits.type.max_deceleration);
    const Braking braked(type, leader.knot);
    const double at_rest = table.limit(ours, its, braked.stop);
    if (ours.lane == its.lane || ours.exit_lane == its.exit_lane) {
      bounds.follow = std::min(bounds.follow, at_rest - spacing);
      if (one.is_automated) {
        bounds.headway = std::min(bounds.headway, table.limit(ours, its, braked.at(step)) - spacing);
      }
    }
    bounds.stop = std::min(bounds.stop, at_rest - standoff);
    for (int ahead = 0;; ++ahead) {
      const int steps = ahead - lag_steps;
      const double limit =
          table.limit(ours, its, steps < 0 ? distance_before(leader, -steps) : braked.at(steps * step));
      if (limit >= std::min(hastiest.stop + standoff, at_rest)) break;
      if (hastiest.at(ahead * step) > limit - standoff) bounds.passings.push_back({ahead * step, limit - standoff});
    }
  });
}

bool is_in_use(const CrossingPassage& passage, const sim::CrossingSignals& crossings, double time) {
  // A vehicle may have to wait on the crossing that it enters by, but never on the one that it leaves by. It is over
  // that in 6 s, in which nobody walks farther than this.
  const double walkable = 6.0 * crossings.fastest_walk();
  constexpr double just_gone = 0.5;  // s
  const sim::CrossingSignals::Crossing& crossing = crossings.crossings()[passage.crossing];
  return std::ranges::any_of(crossing.walks, [&](const Walk& walk) {
    const double place = dot(crossing.place.across, position(pose_on(walk, time - just_gone)) - crossing.place.start);
    const bool goes_up = dot(crossing.place.across, walk.to - walk.from) > 0;
    const double to_come = goes_up ? passage.low - place : place - passage.high;
    return to_come > passage.low - passage.high && (!passage.is_exit || to_come < walkable);
  });
}

void mind_crossings(Bounds& bounds, const LaneVehicle& one, const sim::CrossingSignals& crossings, double time) {
  for (const CrossingPassage& passage : one.crossings()) {
    if (one.knot.distance > passage.to) continue;
    if (one.braking().stop <= passage.from && is_in_use(passage, crossings, time)) {
      bounds.stop = std::min(bounds.stop, passage.from - standoff);
    }
  }
}

void keep_people_off(const LaneVehicle& one, sim::CrossingSignals& crossings, double until) {
  for (const CrossingPassage& passage : one.crossings()) {
    if (one.knot.distance <= passage.to && one.braking().stop > passage.from)
      crossings.keep_busy(passage.crossing, until);
  }
}

}  // namespace lanefree::mixed
