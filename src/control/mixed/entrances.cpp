#include "control/mixed/entrances.hpp"

#include <algorithm>

#include "base/invariant.hpp"
#include "control/mixed/following.hpp"
#include "sim/noise.hpp"

namespace lanefree::mixed {
namespace {

/// Places behind an automated vehicle within which a human driver has it go on in its lane, not wait for a track.
constexpr std::size_t close_behind = 2;

/// s that an automated vehicle waits at its gate for a track, under each strategy.
constexpr double short_patience = 1.5;
constexpr double long_patience = 90.0;

/// m from the gate to the stopping place, under which a vehicle waits for leave outside.
constexpr double shortest_approach = 5.0;

}  // namespace

bool is_automated(double share, std::uint64_t seed, std::size_t arrival) {
  return sim::stream_of(seed, sim::Stream::automation, arrival).uniform() < share;
}

double encroachment_lag(const Scenario& scenario) { return std::max(scenario.safety.time_gap, step); }

Entrances::Entrances(const RunSetup& setup, const FlowRequest& request, LaneTraffic& traffic,
                     const PlannedTracks& planned, RightOfWay& right_of_way, LaneFreeZone& zone)
    : setup_(setup),
      request_(request),
      traffic_(traffic),
      planned_(planned),
      right_of_way_(right_of_way),
      zone_(zone) {}

double Entrances::weight_of(const LaneRoute& route) const {
  return setup_.strategy == Strategy::wait_for_red ? 1.0 : setup_.signal.equivalents[route.link];
}

/// The lane with the least ahead, as in SUMO, and of those the one that was chosen longest ago.
const LaneRoute& Entrances::choose_route(std::size_t id) const {
  const Arrival& arrival = request_.arrivals[id];
  const LaneRoute* best = nullptr;
  std::pair least{never, never};
  for (const LaneRoute& route : setup_.table.routes()) {
    if (route.type != arrival.type || route.route.link.movement != arrival.movement) continue;
    const Approach& approach = traffic_.approaches[route.lane];
    std::pair ahead{approach.load, approach.chosen};
    for (const LaneVehicle* one : approach.inside) {
      ahead.first += one->knot.distance < one->route->junction_end() ? weight_of(*one->route) : 0.0;
    }
    if (ahead >= least) continue;
    least = ahead;
    best = &route;
  }
  LANEFREE_INVARIANT(best != nullptr);
  return *best;
}

LaneVehicle Entrances::vehicle_for(std::size_t id) const {
  const Scenario& scenario = setup_.scenario;
  const bool automated = is_automated(scenario.demand.automated_share, request_.seed, id);
  Driver driver = automated ? scenario.drivers.automated : setup_.signal.driver;
  if (automated) {
    driver.time_gap = std::max(driver.time_gap, scenario.safety.time_gap);
    driver.spread = driver.imperfection = 0.0;
  } else {
    driver.time_gap = setup_.time_gaps[routes_[id]->index];
  }
  return at_gate(id, automated, *routes_[id], driver, request_.arrivals[id].time,
                 sim::stream_of(request_.seed, sim::Stream::drivers, id));
}

void Entrances::queue_up() {
  while (routes_.size() < request_.arrivals.size() && request_.arrivals[routes_.size()].time <= traffic_.now + sight) {
    const std::size_t id = routes_.size();
    routes_.push_back(&choose_route(id));
    Approach& approach = traffic_.approaches[routes_[id]->lane];
    if (approach.outside.empty()) approach.first_since = request_.arrivals[id].time;
    approach.outside.push_back(vehicle_for(id));
    approach.load += weight_of(*routes_[id]);
    approach.chosen = request_.arrivals[id].time;
    if (approach.outside.back().is_automated) zone_.ask(id);
  }
  zone_.listen_until(traffic_.now);
  constexpr std::size_t most_offered = 40;  // a lane; more than any coordinator looks at
  for (const Approach& approach : traffic_.approaches) {
    for (std::size_t place = 0; place < std::min(approach.outside.size(), most_offered); ++place) {
      const LaneVehicle& one = approach.outside[place];
      if (!one.is_automated || one.entered > traffic_.now) break;
      if (zone_.has_heard(one.id) && !zone_.is_offered(one.id)) zone_.offer(one);
    }
  }
}

void Entrances::remove(Approach& approach, std::size_t id) {
  approach.outside.erase(std::ranges::find(approach.outside, id, &LaneVehicle::id));
  approach.load = approach.outside.empty() ? 0.0 : approach.load - weight_of(*routes_[id]);
  if (!approach.outside.empty()) approach.first_since = std::max(traffic_.now, approach.outside.front().entered);
}

void Entrances::leave_for_track(std::size_t id, const Track& track) {
  Approach& approach = traffic_.approaches[routes_[id]->lane];
  const VehicleType& type = routes_[id]->vehicle();
  approach.last_automated = {track.times.front(), track.states.front().speed, type.length, type.max_deceleration};
  remove(approach, id);
}

void Entrances::queue_again(std::size_t id) {
  Approach& approach = traffic_.approaches[routes_[id]->lane];
  if (approach.outside.empty()) approach.first_since = traffic_.now;
  approach.outside.push_front(vehicle_for(id));
  approach.load += weight_of(*routes_[id]);
}

bool Entrances::needs_signal(const Approach& approach) const {
  if (approach.outside.empty()) return false;
  const LaneVehicle& first = approach.outside.front();
  if (!first.is_automated) return true;
  if (setup_.scenario.demand.automated_share == 1 || !zone_.has_heard(first.id)) return false;
  const double waited = traffic_.now - approach.first_since;
  if (setup_.strategy == Strategy::share_the_green) return waited > short_patience || !planned_.allows(*first.route);
  const auto near =
      approach.outside.begin() + static_cast<std::ptrdiff_t>(std::min(approach.outside.size(), close_behind + 1));
  const bool holds_up_human = !std::all_of(approach.outside.begin(), near, std::mem_fn(&LaneVehicle::is_automated));
  return waited > long_patience || (holds_up_human && !planned_.allows(*first.route));
}

bool Entrances::awaits_track(const Approach& approach) const {
  if (approach.outside.empty()) return false;
  const LaneVehicle& first = approach.outside.front();
  return first.is_automated && traffic_.now - first.entered > short_patience && zone_.may_plan(first.id);
}

double Entrances::longest_wait() const {
  double longest = 0.0;
  for (const Approach& approach : traffic_.approaches) {
    if (!approach.outside.empty()) longest = std::max(longest, traffic_.now - approach.outside.front().entered);
  }
  return longest;
}

/// A vehicle joins a queue that reaches the gate at its speed. An automated one waits until it can enter at half the
/// road's, since the headway at a gate is long behind a slow one.
bool Entrances::find_entry_speed(const Approach& approach, LaneVehicle& one) const {
  Bounds bounds{.stop = right_of_way_.leave_ends(one)};
  const auto holds_at = [&](double speed) { return one.keeps_to(bounds, {.distance = speed * step, .speed = speed}); };
  const double alone = lanes::highest_that(0.0, one.knot.speed, holds_at);
  one.knot.speed = alone;
  for (const LaneVehicle& other : traffic_.inside) {
    if (other.route->lane == one.route->lane || (one.leave == Leave::across && other.leave == Leave::across)) {
      give_way(bounds, setup_.table, one, other, encroachment_lag(setup_.scenario));
    }
  }
  const auto fits = [&](double speed) {
    const VehicleType& type = one.limits.type;
    const GatePass pass{traffic_.now, speed, type.length, type.max_deceleration};
    const std::optional<GatePass>& last = approach.last_automated;
    return holds_at(speed) && (!one.is_automated || !last || pass.time >= earliest_pass(setup_.scenario, *last, pass));
  };
  constexpr double nearly = 0.9;
  const double ahead = approach.inside.empty() ? never : approach.inside.back()->knot.speed;
  double least = std::min(ahead, nearly * alone);
  if (one.is_automated) {
    constexpr double gain = 1.0;  // m/s over the one before, which costs little headway
    const bool follows_automated =
        approach.last_automated && !approach.inside.empty() && approach.inside.back()->is_automated;
    if (follows_automated) least = std::min(least, approach.last_automated->speed + gain);
    least = std::max(least, alone / 2);
  }
  if (!fits(least)) return false;
  one.knot.speed = lanes::highest_that(least, alone, fits);
  return true;
}

void Entrances::let_in() {
  for (Approach& approach : traffic_.approaches) {
    if (!needs_signal(approach) || approach.outside.front().entered > traffic_.now) continue;
    LaneVehicle one = approach.outside.front();
    one.entered = traffic_.now;
    const bool needs_leave = one.route->stopping_place < shortest_approach;
    if (needs_leave) {
      const auto is_waiting = [](const LaneVehicle& other) { return other.leave == Leave::to_waiting_point; };
      if (approach.next_to_cross() != nullptr || std::ranges::any_of(traffic_.inside, is_waiting)) continue;
      if (!right_of_way_.may_cross(one)) continue;
      one.leave = Leave::across;
    }
    if (!find_entry_speed(approach, one) || !planned_.are_clear_of(one, right_of_way_.leave_ends(one))) continue;
    zone_.withdraw(one.id);
    remove(approach, one.id);
    const VehicleType& type = one.limits.type;
    if (one.is_automated) approach.last_automated = {traffic_.now, one.knot.speed, type.length, type.max_deceleration};
    approach.inside.push_back(&traffic_.inside.emplace_back(std::move(one)));
    if (needs_leave) right_of_way_.let_across(traffic_.inside.back());
  }
}

}  // namespace lanefree::mixed
