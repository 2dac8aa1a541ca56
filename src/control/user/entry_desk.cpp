#include "control/user/entry_desk.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "base/invariant.hpp"
#include "plan/lanes/tracking.hpp"
#include "sim/flow_control.hpp"

namespace lanefree::user {
namespace {

static_assert(controller_step == lanes::control_step);

/// s of simulated time. No signal's red is as long.
constexpr double longest_standstill = 300.0;

/// s for which one that has left still sets the headway at its exit.
constexpr double exit_memory = 10.0;

}  // namespace

EntryDesk::EntryDesk(const lanes::RouteLibrary& routes, bool stepwise)
    : routes_(routes),
      scenario_(routes.roadway().scenario),
      stepwise_(stepwise),
      table_(scenario_.safety, lanes::Policy::conflict_point) {}

/// The shortest queue of a lane that serves its movement, or the one that has been free the longest.
void EntryDesk::join_queue(const sim::Request& request) {
  const auto load = [&](const lanes::Route& route) {
    const Gate& gate = gates_[lanes::RouteLibrary::entry_gate(route)];
    return std::pair(gate.queue.size(), gate.last_entry ? gate.last_entry->time : -1.0);
  };
  const lanes::Route& route = *std::ranges::min_element(routes_.of(request.arrival), {}, load);
  gates_[lanes::RouteLibrary::entry_gate(route)].queue.emplace_back(request, &route);
}

std::optional<sim::Update> EntryDesk::wait_for_step(sim::Zone& zone) {
  const double due = static_cast<double>(steps_) * controller_step;
  if (zone.now() >= due) return std::nullopt;
  for (const sim::Request& request : zone.new_requests()) join_queue(request);
  return sim::Update{.next = due, .driving = stepwise_ && !observation_.inside.empty()};
}

void EntryDesk::observe(sim::Zone& zone) {
  const double now = observation_.time = zone.now();
  for (const sim::Request& request : zone.new_requests()) join_queue(request);
  observation_.inside.clear();
  for (auto& [id, vehicle] : granted_) {
    if (vehicle.is_out) continue;
    const std::optional<State> state = zone.state_of(id);
    vehicle.is_out = !state;
    if (!state) continue;
    observation_.inside.push_back(road_user(id, vehicle, *state));
    if (now - vehicle.reservation.start < longest_standstill) continue;
    throw flow::ControlFailure(
        fmt::format("it stalled: vehicle {} was still inside {:g} s after it entered at {:.1f} s", id,
                    longest_standstill, vehicle.reservation.start));
  }
  std::erase_if(granted_,
                [&](const auto& one) { return one.second.is_out && one.second.reservation.end() + exit_memory < now; });
  observation_.pedestrians = zone.pedestrians();
  list_requests(zone);
  if (observation_.waiting.empty() && observation_.inside.empty()) last_progress_ = now;
  if (zone.is_open() && now - last_progress_ > longest_standstill) {
    throw flow::ControlFailure(
        fmt::format("it stalled: it granted no entry for {:g} s while vehicles waited, from {:.1f} s",
                    longest_standstill, last_progress_));
  }
}

RoadUser EntryDesk::road_user(int id, Granted& vehicle, const State& state) const {
  const lanes::Route& route = *vehicle.reservation.route;
  const lanes::FrenetPoint place = lanes::frenet_point(route.reference, {state.x, state.y}, vehicle.distance);
  vehicle.distance = place.distance;
  const double acceleration =
      lanes::next_acceleration(route.limits, {}, {0.0, place.distance, state.speed, vehicle.control.acceleration});
  return {
      .id = id,
      .type = type_name(scenario_, vehicle.arrival.type),
      .movement = routes_.roadway().road.way_of(vehicle.arrival.movement),
      .from_lane = route.link.from_lane,
      .to_lane = route.link.to_lane,
      .state = state,
      .distance = place.distance,
      .to_stop_line = route.to_line - place.distance,
      .lane_control = {acceleration, lanes::steering_for(route.dynamics, route.reference, place, state, acceleration)}};
}

void EntryDesk::list_requests(const sim::Zone& zone) {
  observation_.waiting.clear();
  for (const auto& [number, gate] : gates_) {
    if (gate.queue.empty() || !zone.is_open() || !zone.may_plan(gate.queue.front().first.id)) continue;
    const lanes::Route& route = *gate.queue.front().second;
    const GatePass pass = lanes::entry_pass(route, route.runs.front(), observation_.time);
    if (gate.last_entry && pass.time < earliest_pass(scenario_, *gate.last_entry, pass)) continue;
    observation_.waiting.push_back(request_at(gate));
  }
  std::ranges::sort(observation_.waiting, {}, &EntryRequest::id);
}

EntryRequest EntryDesk::request_at(const Gate& gate) {
  const auto& [waiting, route] = gate.queue.front();
  const double now = observation_.time;
  const lanes::Reservation wanted{route, route->runs.front().times, now};
  EntryRequest request{.id = static_cast<int>(waiting.id),
                       .type = type_name(scenario_, waiting.arrival.type),
                       .movement = routes_.roadway().road.way_of(waiting.arrival.movement),
                       .from_lane = route->link.from_lane,
                       .to_lane = route->link.to_lane,
                       .queue = static_cast<int>(gate.queue.size()),
                       .waited = now - waiting.arrival.time,
                       .reaches_junction = wanted.enters_junction(),
                       .clears_junction = wanted.leaves_junction(),
                       .leaves = wanted.end()};
  std::vector<lanes::Blocked> blocked;
  for (const auto& [id, other] : granted_) {
    const lanes::Route& its = *other.reservation.route;
    blocked.clear();
    table_.add_blocked_starts(wanted, other.reservation, blocked);
    if (routes_.exit_gate(its) == routes_.exit_gate(*route)) {
      blocked.push_back(lanes::blocked_by_exit(scenario_, lanes::exit_pass(*route, route->runs.front(), 0.0),
                                               lanes::exit_pass(its, its.runs.front(), other.reservation.start)));
    }
    if (lanes::earliest_free(blocked, now) > now) request.conflicts.push_back(id);
  }
  return request;
}

void EntryDesk::grant(int id, sim::Zone& zone) {
  const auto is_next = [&](const auto& entry) {
    return !entry.second.queue.empty() && std::cmp_equal(entry.second.queue.front().first.id, id);
  };
  const auto found = std::ranges::find_if(gates_, is_next);
  LANEFREE_INVARIANT(found != gates_.end());
  Gate& gate = found->second;
  const auto [request, route] = gate.queue.front();
  const lanes::LaneRun& run = route->runs.front();
  const double now = last_progress_ = observation_.time;
  const State& start = run.track.states.front();
  const Track track = lanes::track_from(run, now);
  if (!zone.reserve(std::array{sim::Proposal{request.id, &track}})) return list_requests(zone);
  zone.admit(id, stepwise_ ? Track{.times = {now}, .states = {start}} : track);
  granted_.emplace_back(id, Granted{request.arrival, {route, run.times, now}});
  observation_.inside.push_back(road_user(id, granted_.back().second, start));
  gate.queue.pop_front();
  gate.last_entry = lanes::entry_pass(*route, run, now);
  list_requests(zone);
}

void EntryDesk::drive(const std::vector<Control>& controls, sim::Zone& zone) {
  const double now = observation_.time;
  if (controls.size() != observation_.inside.size()) {
    throw flow::ControlFailure(fmt::format("at {:.1f} s it gave {} controls for the {} vehicles inside", now,
                                           controls.size(), observation_.inside.size()));
  }
  for (std::size_t k = 0; k < controls.size(); ++k) {
    const RoadUser& user = observation_.inside[k];
    Granted& vehicle = std::ranges::find(granted_, user.id, &std::pair<int, Granted>::first)->second;
    const lanes::Route& route = *vehicle.reservation.route;
    const VehicleType& type = route.dynamics.type;
    const Control control = vehicle.control = controls[k];
    constexpr double wildest = 10.0;  // times a limit; the verifier names lesser excesses
    if (!(std::abs(control.acceleration) < wildest * std::max(type.max_acceleration, type.max_deceleration) &&
          std::abs(control.steering) < wildest * type.max_steering)) {
      throw flow::ControlFailure(
          fmt::format("at {:.1f} s it gave vehicle {} an acceleration of {} and a steering of {}", now, user.id,
                      control.acceleration, control.steering));
    }
    // The track ends as the centre passes the far end of its exit.
    const Pose gate = pose_of(route.runs.front().track.states.back());
    const auto beyond = [&](const State& state) {
      return dot(direction(gate.heading), Point{state.x, state.y} - position(gate));
    };
    double end = static_cast<double>(steps_ + 1) * controller_step;
    State next = route.dynamics.advance(user.state, control, end - now);
    if (beyond(next) >= 0 && beyond(user.state) < 0) {
      constexpr double shortest = 1e-4;  // s
      end = now + std::max((end - now) * beyond(user.state) / (beyond(user.state) - beyond(next)), shortest);
      next = route.dynamics.advance(user.state, control, end - now);
      vehicle.is_out = true;
    }
    zone.revise(user.id, {.times = {now, end}, .controls = {control}, .states = {user.state, next}});
  }
}

sim::Update EntryDesk::finish() {
  return {.next = static_cast<double>(++steps_) * controller_step,
          .planned = !observation_.waiting.empty() || !observation_.inside.empty(),
          .driving = stepwise_ && !observation_.inside.empty()};
}

}  // namespace lanefree::user
