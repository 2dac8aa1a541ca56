#include "control/mixed/right_of_way.hpp"

#include <algorithm>

#include "control/mixed/following.hpp"
#include "signal/logic/steady_timing.hpp"

namespace lanefree::mixed {
namespace {

using signals::Aspect;

/// m: as far in as is clear of all that may go while its link gives way.
double waiting_point(const RouteTable& table, const signals::Layout& layout, const LaneRoute& ours) {
  constexpr double elbow_room = 0.5;  // m
  double point = never;
  for (const signals::Stage& stage : stages_of(layout)) {
    const signals::Aspects aspects = aspects_of(layout, stage);
    if (aspects[ours.link] != Aspect::give_way) continue;
    for (const LaneRoute& other : table.routes()) {
      if (other.lane != ours.lane && may_go(aspects[other.link]))
        point = std::min(point, table.limit(ours, other, 0.0));
    }
  }
  return std::max(ours.stopping_place, std::min(point - elbow_room, (ours.route.to_line + ours.junction_end()) / 2));
}

}  // namespace

RightOfWay::RightOfWay(const RouteTable& table, const signals::Junction& junction, LaneTraffic& traffic,
                       const TrafficLights& lights, const PlannedTracks& planned, const sim::CrossingSignals& crossings)
    : table_(table), junction_(junction), traffic_(traffic), lights_(lights), planned_(planned), crossings_(crossings) {
  for (const LaneRoute& route : table.routes()) waiting_points_.push_back(waiting_point(table, lights.layout(), route));
}

double RightOfWay::leave_ends(const LaneVehicle& one) const {
  if (one.leave == Leave::across) return never;
  return one.leave == Leave::to_line ? one.route->stopping_place : waiting_points_[one.route->index];
}

bool RightOfWay::is_about_to_need_leave(const LaneVehicle& one) const {
  constexpr double moment = 0.3;  // s
  constexpr double near = 1.5;    // m
  return one.braking().stop + moment * one.knot.speed + near > leave_ends(one);
}

void RightOfWay::update() {
  for (const Approach& approach : traffic_.approaches) update_lane(approach);
}

void RightOfWay::update_lane(const Approach& approach) {
  constexpr double queueing_speed = 3.0;  // m/s
  const LaneVehicle* waiting = nullptr;   // the first turn of this lane that gives way
  int waiting_turns = 0;
  for (LaneVehicle* one : approach.inside) {
    if (one->leave == Leave::across) continue;
    const LaneRoute& route = *one->route;
    const bool is_near = is_about_to_need_leave(*one);
    one->has_stopped |= is_near && one->knot.speed == 0;
    if (waiting == nullptr && (is_near || one->leave == Leave::to_waiting_point) && may_cross(*one)) {
      let_across(*one);
      continue;
    }
    if (one->leave == Leave::to_line) {
      // A second turn queues behind the first, even if that is at the line, and leaves with it as the green ends.
      const bool is_queued = waiting != nullptr && one->knot.speed < queueing_speed &&
                             one->knot.distance > route.stopping_place - 2 - 2 * route.vehicle().length;
      const bool may_move_up = lights_.aspect(route.link) == Aspect::give_way && waiting_turns < signals::sneakers &&
                               (waiting == nullptr || waiting->route->link == route.link);
      if (!may_move_up || !(is_near || is_queued) || !is_unhindered(*one)) return;
      clear_way_for(*one);
      one->leave = Leave::to_waiting_point;
    }
    if (waiting_turns++ == 0) waiting = one;
  }
}

/// By lane-free tracks and by people.
bool RightOfWay::is_unhindered(const LaneVehicle& one) const {
  const auto is_blocked = [&](const CrossingPassage& passage) {
    // One who is in the junction does not wait for people who may be waiting for it.
    const bool is_called = one.leave == Leave::to_line && crossings_.crossings()[passage.crossing].is_called;
    return one.knot.distance < passage.from && (is_called || is_in_use(passage, crossings_, traffic_.now));
  };
  return std::ranges::none_of(one.crossings(), is_blocked) &&
         (one.leave != Leave::to_line || planned_.are_clear_of(one, never));
}

bool RightOfWay::may_cross(const LaneVehicle& one) const {
  const int link = one.route->link;
  const Aspect aspect = lights_.aspect(link);
  if (aspect == Aspect::green) return is_unhindered(one);
  const bool turns_on_red = junction_.geometry.links[link].turns_on_red && one.has_stopped;
  const bool may_try =
      aspect == Aspect::give_way || one.leave == Leave::to_waiting_point || one.is_automated || turns_on_red;
  return may_try && has_gap(one) && is_unhindered(one);
}

/// Whether a link's traffic goes before a vehicle that has no protected green.
bool RightOfWay::has_priority(int link, const LaneVehicle& one) const {
  constexpr double stranded_time = 15.0;  // s for which a green that outlasts its own keeps its priority
  const int own = one.route->link;
  const Aspect aspect = lights_.aspect(link);
  if (!may_go(lights_.aspect(own))) {
    if (one.leave == Leave::to_line) return one.is_automated || may_go(aspect);
    const double ended = lights_.green_ended(own);
    if (lights_.green_began(link) >= ended || traffic_.now > ended + stranded_time) return false;
  }
  return aspect == Aspect::green ||
         (aspect == Aspect::give_way && junction_.geometry.links[link].rank < junction_.geometry.links[own].rank);
}

/// By the next vehicle of an opposing lane, which is automated and will stop for it. A human driver needs to see that.
bool RightOfWay::is_let_through(const LaneVehicle& one, const Approach& opposing) const {
  constexpr double walking_pace = 1.5;  // m/s
  const bool holds_up_lane = one.route->look_alikes.size() > 1;
  if (!holds_up_lane || lights_.aspect(one.route->link) != Aspect::give_way) return false;
  if (!one.is_automated && one.knot.speed > walking_pace) return false;
  const LaneVehicle* next = opposing.next_to_cross();
  if (next == nullptr && !opposing.outside.empty()) next = &opposing.outside.front();
  return next != nullptr && next->is_automated && next->leave == Leave::to_line && next->entered <= traffic_.now;
}

bool RightOfWay::has_gap(const LaneVehicle& one) const {
  const bool is_on_red = one.leave == Leave::to_line && !may_go(lights_.aspect(one.route->link));
  for (const Approach& approach : traffic_.approaches) {
    if (&approach == &traffic_.approaches[one.route->lane]) continue;
    if (is_let_through(one, approach)) continue;
    bool is_clear = true;
    // Returns whether those behind it may come on.
    const auto judge = [&](const LaneVehicle& foe) {
      if (foe.leave == Leave::across) {
        is_clear &= foe.left || follows_soon(one, foe);
        return true;
      }
      if (foe.leave == Leave::to_waiting_point) {
        const bool yields = is_on_red || has_priority(foe.route->link, one);
        is_clear &= !yields || table_.limit(*one.route, *foe.route, foe.knot.distance) == never;
        return false;
      }
      bool may_go_on = false;
      for_possible_routes(table_, one.is_automated, foe, [&](const LaneRoute& its) {
        may_go_on |= is_on_red || lights_.aspect(its.link) == Aspect::green;
        if (has_priority(its.link, one)) is_clear = is_clear && leads(one, foe, its, lights_.soonest_green(its.link));
      });
      return may_go_on;
    };
    bool goes_on = true;
    for (const LaneVehicle* foe : approach.inside) goes_on = goes_on && is_clear && judge(*foe);
    for (std::size_t place = 0; place < std::min<std::size_t>(approach.outside.size(), 2); ++place) {
      goes_on = goes_on && is_clear && judge(approach.outside[place]);
    }
    if (!is_clear) return false;
  }
  return true;
}

/// Whether `one` is past each place where the two meet before the foe could be there, with its gap to spare.
bool RightOfWay::leads(const LaneVehicle& one, const LaneVehicle& foe, const LaneRoute& its, double foe_waits) const {
  constexpr double stride = 1.0;  // m
  const LaneRoute& ours = *one.route;
  if (foe_waits == never || table_.conflicts(ours, its).empty()) return true;
  const signals::RoadUser own = one.seen_on(ours);
  const signals::RoadUser other = foe.seen_on(its);
  signals::RoadUser started = other;
  started.position = its.stopping_place - its.route.to_line;
  started.speed = 0.0;
  const double first = std::max(one.knot.distance, table_.limit(ours, its, 0.0));
  for (int strides = 0; first + strides * stride < ours.junction_end(); ++strides) {
    const double place = first + strides * stride;
    const double meets = table_.limit(its, ours, place);
    if (meets == never) break;
    double soonest = traffic_.time_to_gate(foe) + earliest_time(other, meets - its.route.to_line);
    if (foe_waits > 0) soonest = std::max(soonest, foe_waits + earliest_time(started, meets - its.route.to_line) / 2);
    if (latest_time(own, place + stride - ours.route.to_line) + one.driver.junction_gap > soonest) return false;
  }
  return true;
}

/// Whether one that has leave already will be out of the way by the time that `one` gets there.
bool RightOfWay::follows_soon(const LaneVehicle& one, const LaneVehicle& other) const {
  const LaneRoute& ours = *one.route;
  bool follows = true;
  for_possible_routes(table_, one.is_automated, other, [&](const LaneRoute& its) {
    if (table_.limit(ours, its, other.knot.distance) == never) return;
    const double meets = table_.limit(ours, its, 0.0);
    const double seconds = earliest_time(one.seen_on(ours), meets - ours.route.to_line);
    follows &= table_.limit(ours, its, other.knot.distance + other.knot.speed * seconds) > meets + its.vehicle().width;
  });
  return follows;
}

bool RightOfWay::stands_in_way(const LaneVehicle& waiting, const LaneVehicle& one) const {
  return waiting.leave == Leave::to_waiting_point && waiting.route->lane != one.route->lane &&
         table_.limit(*waiting.route, *one.route, one.knot.distance) <= leave_ends(waiting);
}

/// A turn that waits in its way goes first.
void RightOfWay::clear_way_for(const LaneVehicle& one) {
  for (LaneVehicle& other : traffic_.inside) {
    if (stands_in_way(other, one)) let_across(other);
  }
}

void RightOfWay::let_across(LaneVehicle& one) {
  one.crossed_on_red = one.leave == Leave::to_line && lights_.aspect(one.route->link) == Aspect::red;
  one.leave = Leave::across;
  for (LaneVehicle* ahead : traffic_.approaches[one.route->lane].inside) {
    if (ahead == &one) break;
    if (ahead->leave != Leave::across) let_across(*ahead);
  }
  clear_way_for(one);
  one.rank = ranks_++;
}

}  // namespace lanefree::mixed
