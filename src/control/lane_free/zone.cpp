#include "control/lane_free/zone.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "base/invariant.hpp"
#include "model/limits.hpp"
#include "plan/fast/steering.hpp"
#include "plan/fast/violation.hpp"
#include "sim/known_queue.hpp"

namespace lanefree::lane_free {
namespace {

constexpr float exit_tolerance = 0.02F;  // m
constexpr double exit_speed_tolerance = exit_tolerance * fast::goal_scale / fast::exit_speed_scale;

/// m, on top of each margin. The exact model strays a little from a trajectory, and no later search can make up for it.
constexpr float tracking_room = 0.015F;

/// Seconds between two exits, whatever their speeds come to within the tolerance.
double exit_headway(const Scenario& scenario, GatePass leader, GatePass follower) {
  leader.speed -= exit_speed_tolerance;
  follower.speed += exit_speed_tolerance;
  return earliest_pass(scenario, leader, follower) - leader.time;
}

/// The leg with the most traffic for each outgoing lane.
Leg busiest_exit(const Scenario& scenario) {
  const Road road(scenario.intersection);
  const std::vector<double> rates = demand_rates(scenario, road);
  std::vector<double> loads(road.legs().size());
  for (std::size_t movement = 0; movement < rates.size(); ++movement) {
    const int leg = road.movements()[movement].to;
    loads[leg] += rates[movement] / road.legs()[leg].lanes_out;
  }
  return road.legs()[std::ranges::max_element(loads) - loads.begin()];
}

/// Seconds. Vehicles pass gates only at whole steps, so a step that divides the headway of cars at the busiest exit
/// wastes the least.
double step_for(const Scenario& scenario) {
  constexpr double usual_step = 0.15;
  const VehicleType& type = sim::usual_type(scenario);
  const GatePass pass = {0.0, road_speed(scenario, busiest_exit(scenario), type), type.length, type.max_deceleration};
  const double headway = 1.003 * exit_headway(scenario, pass, pass);  // exits are a little under road speed
  return std::clamp(headway / std::ceil(headway / usual_step - 0.3), 0.8 * usual_step, 1.1 * usual_step);
}

int steps_to_remember(const Scenario& scenario, double step) {
  const bool jerk =
      std::ranges::any_of(scenario.types, [](const auto& type) { return !std::isinf(type.second.max_jerk); });
  return static_cast<int>(
      std::ceil(std::max(scenario.safety.time_gap, jerk ? limits::jerk_window : 0.0) / step - 1e-3));
}

fast::Problem empty_problem(Scenario scenario) {
  scenario.vehicles.clear();
  scenario.safety.vehicle_margin += tracking_room;
  scenario.safety.road_margin += tracking_room;
  constexpr int usual_steps = 64;
  return {scenario, 1.0, {.steps = usual_steps, .buffer = 0.03F, .goal_tolerance = exit_tolerance}};
}

}  // namespace

bool same_controls(const fast::Trajectory& first, const fast::Trajectory& second) {
  const auto same = [&](fast::Column column) {
    return std::equal(first[column], first[column] + first.steps(), second[column], second[column] + second.steps());
  };
  return same(fast::Column::acceleration) && same(fast::Column::turn);
}

ControlZone::ControlZone(const Scenario& scenario)
    : scenario_(scenario),
      step_(step_for(scenario)),
      history_(steps_to_remember(scenario, step_)),
      problem_(empty_problem(scenario)),
      road_kerbs_(problem_.kerbs.size()) {}

GatePass ControlZone::exit_of(const fast::Agent& agent) const {
  const VehicleType& type = agent.dynamics.type;
  return {now() + (agent.steps - history_) * step_, agent.exit_speed.value_or(0.0F), type.length,
          type.max_deceleration};
}

std::optional<double> ControlZone::exit_waste(int gate, const fast::Agent& agent) const {
  const GatePass own = exit_of(agent);
  const double headway = step_ * std::ceil(exit_headway(scenario_, own, own) / step_);
  // s by which it is later than it need be after the vehicle before it, and the same for the one after it.
  std::array<std::optional<double>, 2> spare;
  for (const Booking& booking : bookings_) {
    if (booking.gate != gate) continue;
    const bool leads = own.time < booking.pass.time;
    const double needed =
        leads ? exit_headway(scenario_, own, booking.pass) : exit_headway(scenario_, booking.pass, own);
    const double left = std::abs(own.time - booking.pass.time) - needed;
    if (left < 0) return std::nullopt;
    std::optional<double>& side = spare[leads ? 1 : 0];
    side = std::min(side.value_or(left), left);
  }
  // What is left of a longer gap depends on who fills it.
  const auto unusable = [&](double gap) { return gap < 3 * headway ? std::fmod(gap, headway) : 0.0; };
  return unusable(spare[0].value_or(0.0)) + unusable(spare[1].value_or(0.0));
}

bool ControlZone::admit(const Newcomer& newcomer, const fast::Agent& agent, std::vector<fast::Trajectory> paths,
                        sim::Zone& road) {
  LANEFREE_INVARIANT(paths.size() == paths_.size() + 1);
  std::map<std::size_t, Track> changed;  // by vehicle
  std::vector<sim::Proposal> proposals;
  for (std::size_t vehicle = 0; vehicle < paths_.size(); ++vehicle) {
    if (same_controls(paths_[vehicle], paths[vehicle]) || problem_.agents[vehicle].steps <= history_) continue;
    const Command& command = commands_[vehicle];
    changed[vehicle] =
        track_from(command.states.at(tick_ - command.first_tick), problem_.agents[vehicle], paths[vehicle]);
    proposals.push_back({command.id, &changed[vehicle]});
  }
  Track track = track_from(newcomer.entry, agent, paths.back());
  proposals.push_back({newcomer.id, &track});
  if (!road.reserve(proposals)) return false;

  // Of those that have left by this gate, only the last still matters.
  double last_left = 0.0;
  for (const Booking& booking : bookings_) {
    if (booking.gate == newcomer.exit_gate && booking.pass.time < now())
      last_left = std::max(last_left, booking.pass.time);
  }
  std::erase_if(bookings_, [&](const Booking& booking) {
    return booking.gate == newcomer.exit_gate && booking.pass.time < last_left;
  });
  bookings_.push_back({newcomer.exit_gate, exit_of(agent)});
  problem_.agents.push_back(agent);
  paths_ = std::move(paths);
  for (auto& [vehicle, rest] : changed) {
    Command& command = commands_[vehicle];
    grants_.revise(command.id, rest, road);
    command = {command.id, tick_, std::move(rest.states)};
  }
  for (Command& command : commands_) command.is_latest = command.is_latest && command.id != newcomer.id;
  commands_.push_back({newcomer.id, tick_, track.states});
  grants_.admit(newcomer.id, std::move(track), road);
  return true;
}

/// Steers the exact model from now to the end of a vehicle's trajectory.
Track ControlZone::track_from(const State& state, const fast::Agent& agent, const fast::Trajectory& path) const {
  Track track{.times = {now()}, .states = {state}};
  for (int k = history_; k < agent.steps; ++k) {
    track.controls.push_back(fast::steer(agent, path, k, track.states.back(), step_));
    track.states.push_back(agent.dynamics.advance(track.states.back(), track.controls.back(), step_));
    track.times.push_back(static_cast<double>(tick_ + 1 + k - history_) * step_);
  }
  return track;
}

void ControlZone::avoid(const std::vector<Polygon>& areas) {
  problem_.kerbs.erase(problem_.kerbs.begin() + static_cast<std::ptrdiff_t>(road_kerbs_), problem_.kerbs.end());
  for (const Polygon& area : areas) {
    const fast::Kerb kerb(area);
    const auto is_clear = [&](const fast::Trajectory& path) {
      return fast::violation(problem_, overlap(path, kerb, problem_.road_clearance)).holds;
    };
    if (std::ranges::all_of(paths_, is_clear)) problem_.kerbs.push_back(kerb);
  }
}

void ControlZone::advance() {
  for (std::size_t vehicle = paths_.size(); vehicle-- > 0;) {
    paths_[vehicle].drop_first_step(problem_.agents[vehicle]);
    if (paths_[vehicle].steps() > 0) continue;
    const auto place = static_cast<std::ptrdiff_t>(vehicle);
    paths_.erase(paths_.begin() + place);
    commands_.erase(commands_.begin() + place);
    problem_.agents.erase(problem_.agents.begin() + place);
  }
  ++tick_;
}

}  // namespace lanefree::lane_free
