#include "control/mixed/planned_tracks.hpp"

#include <algorithm>
#include <cmath>

#include "control/mixed/following.hpp"
#include "geometry/polygon.hpp"
#include "plan/lanes/route_library.hpp"
#include "sim/splice.hpp"

namespace lanefree::mixed {
namespace {

/// s from a track's leaving a place until a vehicle in a lane may reach it, beyond the scenario's time gap.
constexpr double encroachment_time = 1.0;

/// m that a lane-free track keeps from a vehicle in a lane, at least.
constexpr double passing_room = 0.5;

}  // namespace

const std::vector<lanes::CellConflict>& PlannedTracks::conflicts(Claim& claim, const LaneRoute& route) const {
  if (claim.times.empty()) {
    const Track& track = claim.track;
    const int cells = std::max(static_cast<int>(std::ceil((track.times.back() - track.times.front()) / step)), 1);
    for (int edge = 0; edge <= cells; ++edge) {
      claim.times.push_back(std::lerp(track.times.front(), track.times.back(), 1.0 * edge / cells));
    }
    lanes::CellPoses poses;
    for (const State& state :
         drive({*claim.type, scenario_.sideslip_in_course}, track.states.front(), track, claim.times)) {
      poses.push_back(pose_of(state));
    }
    constexpr double bulge = 0.03;  // m that a corner strays from its chord in one cell
    claim.swept = lanes::sweep_runs(*claim.type, {poses}, bulge);
  }
  const auto [entry, is_new] = claim.conflicts.try_emplace(route.index);
  if (is_new)
    entry->second = conflicts_between(route.route.swept, claim.swept, std::max(table_.margin(), passing_room));
  return entry->second;
}

bool PlannedTracks::is_out_of(const Reach& reach, const std::vector<lanes::CellConflict>& conflicts,
                              const std::vector<double>& times, double start, const GatePass& exit) const {
  const LaneVehicle& one = *reach.vehicle;
  VehicleType type = one.limits.type;
  if (!one.is_automated) type.max_speed = (1 + speed_spread) * reach.route->human_limits.type.max_speed;
  const double sets_off = traffic_.now + traffic_.time_to_gate(one);
  const double cell_length = reach.route->cell_length();
  const bool shares_exit = !conflicts.empty() && conflicts.back().last + 2 == std::ssize(times) &&
                           conflicts.back().cell + 1 == std::ssize(reach.route->route.swept.boxes) &&
                           reach.until == never;
  const auto soonest_at = [&](double place) {
    const double soonest = sets_off + dash_time(type, one.knot.speed, std::max(place - one.knot.distance, 0.0));
    const double beyond = place - reach.route->stopping_place;
    return beyond > 0 ? std::max(soonest, traffic_.now + reach.green + beyond / type.max_speed) : soonest;
  };
  if (shares_exit) {
    const GatePass fastest{0.0, type.max_speed, type.length, type.max_deceleration};
    if (soonest_at(reach.route->length()) < earliest_pass(scenario_, exit, fastest)) return false;
  }
  return std::ranges::all_of(conflicts, [&](const lanes::CellConflict& conflict) {
    const double place = conflict.cell * cell_length;
    if (place + cell_length < one.knot.distance || place > reach.until) return true;
    return start + times[conflict.last + 1] + scenario_.safety.time_gap + encroachment_time <= soonest_at(place);
  });
}

/// Of those inside, and of each human driver who is next to enter.
template <class Test>
bool PlannedTracks::holds_for_every_reach(const Test& test) const {
  bool holds = true;
  const auto check = [&](const LaneVehicle& one) {
    for_possible_routes(table_, true, one, [&](const LaneRoute& route) {
      if (!holds) return;
      const double green = one.leave == Leave::to_line ? lights_.soonest_green(route.link) : 0.0;
      holds = test(Reach{&one, &route, never, green});
    });
  };
  for (const LaneVehicle& one : traffic_.inside) {
    if (!one.left) check(one);
  }
  for (const Approach& approach : traffic_.approaches) {
    if (!approach.outside.empty() && !approach.outside.front().is_automated) check(approach.outside.front());
  }
  return holds;
}

bool PlannedTracks::allows(const Track& track, const VehicleType& type) const {
  Claim claim{track, &type};
  return holds_for_every_reach([&](const Reach& reach) {
    const std::vector<lanes::CellConflict>& meetings = conflicts(claim, *reach.route);
    return is_out_of(reach, meetings, claim.times, 0.0, claim.exit());
  });
}

bool PlannedTracks::allows(const LaneRoute& route) const {
  return holds_for_every_reach([&](const Reach& reach) {
    return is_out_of(reach, table_.conflicts(*reach.route, route), route.route.runs.front().times, traffic_.now,
                     lanes::exit_pass(route.route, route.route.runs.front(), traffic_.now));
  });
}

std::vector<Polygon> PlannedTracks::queueing_areas() const {
  constexpr double spare = 0.15;  // m, for the cells' rounding
  const double room = std::max(table_.margin(), passing_room) + spare - scenario_.safety.road_margin;
  std::vector<Polygon> areas;
  for (const Approach& approach : traffic_.approaches) {
    const LaneVehicle* first = approach.next_to_cross();
    if (first == nullptr && !approach.outside.empty() && !approach.outside.front().is_automated) {
      first = &approach.outside.front();
    }
    if (first == nullptr || first->route->stopping_place <= 0) continue;
    const LaneRoute& route = *first->route;
    const Pose gate = route.poses.front();
    const Point middle = position(gate) + route.stopping_place / 2 * direction(gate.heading);
    const auto corners =
        rectangle({middle.x, middle.y, gate.heading},
                  route.stopping_place + route.vehicle().length + 2 * (room + spare), route.vehicle().width + 2 * room);
    areas.emplace_back(corners.begin(), corners.end());
  }
  return areas;
}

void PlannedTracks::add(std::size_t id, const Track& track, const VehicleType& type) { claims_[id] = {track, &type}; }

void PlannedTracks::revise(std::size_t id, const Track& rest) {
  Claim& claim = claims_.at(id);
  sim::splice(claim.track, rest);
  claim = {std::move(claim.track), claim.type};
}

void PlannedTracks::forget_past() {
  const double gone = traffic_.now - scenario_.safety.time_gap - encroachment_time;
  std::erase_if(claims_, [&](const auto& entry) { return entry.second.track.times.back() < gone; });
}

bool PlannedTracks::are_clear_of(const LaneVehicle& one, double until) const {
  bool are_clear = true;
  for_possible_routes(table_, true, one, [&](const LaneRoute& route) {
    for (auto& [id, claim] : claims_) {
      if (!are_clear) return;
      const std::vector<lanes::CellConflict>& meetings = conflicts(claim, route);
      are_clear = is_out_of({&one, &route, until, -never}, meetings, claim.times, 0.0, claim.exit());
    }
  });
  return are_clear;
}

}  // namespace lanefree::mixed
