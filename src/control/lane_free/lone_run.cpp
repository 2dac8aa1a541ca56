#include "control/lane_free/lone_run.hpp"

#include <algorithm>
#include <cmath>

#include "base/interrupt.hpp"
#include "geometry/vector.hpp"
#include "plan/fast/guesses.hpp"
#include "plan/fast/lane_starts.hpp"
#include "plan/fast/optimiser.hpp"

namespace lanefree::lane_free {
namespace {

/// m/s: the fastest at `distance` along a path from which every bend can still be taken, and which it can have reached
/// since the last one.
double speed_by_bends(const LanePath& lanes, const VehicleType& type, double share, double distance) {
  double fastest = type.max_speed;
  double start = 0.0;
  for (const LanePath::Piece& piece : lanes.pieces) {
    const double room = type.max_deceleration * std::max(start - distance, 0.0) +
                        type.max_acceleration * std::max(distance - start - piece.length, 0.0);
    fastest = std::min(fastest, std::sqrt(std::pow(cornering_speed(type, piece.curvature), 2) + 2 * share * room));
    start += piece.length;
  }
  return fastest;
}

/// A state for each node of an unhurried drive along the lanes.
std::vector<State> states_along(const LanePath& lanes, const fast::Agent& agent, double share) {
  const VehicleType& type = agent.dynamics.type;
  constexpr double crawl = 0.5;  // m/s
  std::vector<State> states;
  double speed = agent.start.speed;
  double heading = agent.start.heading;
  for (double distance = -agent.frozen * agent.step * speed; distance < lanes.length() + agent.step * speed / 2;) {
    const Pose pose = lanes.pose_at(distance);
    const double turned = wrap_angle(pose.heading - heading);
    heading += turned;
    states.push_back({turned / agent.step, 0.0, speed, pose.x, pose.y, heading});
    const double before = speed;
    if (static_cast<int>(states.size()) > agent.frozen) {
      const double wanted = std::max(speed_by_bends(lanes, type, share, distance + agent.step * speed), crawl);
      speed = std::min(wanted, speed + type.max_acceleration * agent.step);
    }
    distance += agent.step * (before + speed) / 2;
  }
  return states;
}

bool descend_alone(const fast::Problem& alone, fast::Trajectory& path, const fast::Descent& descent) {
  constexpr int vehicle = 0;
  return fast::optimise({alone, {}, {&vehicle, 1}}, {&path, 1}, descent).holds;
}

/// Whether `path` holds, after a descent that makes it smoother.
bool settle(const fast::Problem& alone, fast::Trajectory& path) {
  constexpr fast::Descent thorough = {.most_steps = 40, .least_gain = 0.005F};
  fast::Trajectory smoother = path;
  descend_alone(alone, smoother, {.most_steps = 5, .least_gain = 0.01F, .effort_weight = 0.003F});
  if (!descend_alone(alone, smoother, {.most_steps = 15})) return descend_alone(alone, path, thorough);
  path = smoother;
  return true;
}

fast::Trajectory hastened(fast::Problem& alone, fast::Trajectory path) {
  while (std::optional<fast::Trajectory> quicker = retimed_run(alone, path, path.steps() - 1))
    path = std::move(*quicker);
  alone.agents[0].steps = path.steps();
  return path;
}

}  // namespace

State run_up_to(const Pose& gate, double speed, const fast::Agent& agent) {
  const Point start = position(gate) - agent.frozen * static_cast<double>(agent.step) * speed * direction(gate.heading);
  return {.speed = speed, .x = start.x, .y = start.y, .heading = gate.heading};
}

GateSpeeds gate_speeds(const LanePath& lanes, const VehicleType& type, double share) {
  return {speed_by_bends(lanes, type, share, 0.0), speed_by_bends(lanes, type, share, lanes.length())};
}

std::optional<fast::Trajectory> retimed_run(fast::Problem& alone, const fast::Trajectory& model, int steps) {
  throw_if_interrupted();
  fast::Agent& agent = alone.agents[0];
  if (steps <= agent.frozen + 1) return std::nullopt;
  agent.steps = steps;
  fast::Trajectory path(agent);
  // The approach takes up the difference, so that the junction itself is crossed as before.
  const int extra = steps - model.steps();
  const int seam = agent.frozen + (model.steps() - agent.frozen) / 5;
  for (int k = agent.frozen; k < steps; ++k) {
    if (k >= seam && k < seam + extra) continue;
    for (const fast::Column control : {fast::Column::acceleration, fast::Column::turn}) {
      path[control][k] = model[control][k < seam ? k : k - extra];
    }
  }
  path.drive(agent);
  const int middle = std::clamp(model.steps() / 2 + extra, 1, steps);
  fast::divert(alone, 0, middle, model.position(model.steps() / 2), path);
  if (!settle(alone, path)) return std::nullopt;
  return path;
}

std::optional<fast::Trajectory> quickest_run(fast::Problem& alone, const LanePath& lanes) {
  for (const double ease : {1.0, 0.85, 0.7}) {
    fast::Agent unhurried = alone.agents[0];
    unhurried.dynamics.type.max_yaw_rate *= ease;
    unhurried.dynamics.type.max_lateral_acceleration *= ease * ease;
    const std::vector<State> states = states_along(lanes, unhurried, 0.8);
    alone.agents[0].steps = static_cast<int>(states.size()) - 1;
    fast::Trajectory guess;
    fast::guess_from_states(alone, 0, states, guess);
    // It may need some steps to spare, since the drive along the lanes ignores jerk and the tyres' lag.
    for (const int spare : {0, 1, 2, 4, 8}) {
      if (const auto path = retimed_run(alone, guess, guess.steps() + spare)) return hastened(alone, *path);
    }
  }
  return std::nullopt;
}

std::optional<fast::Trajectory> quickest_run_in_lanes(fast::Problem& alone, const lanes::Roadway& roadway,
                                                      const RoadLink& link) {
  fast::Agent& agent = alone.agents[0];
  const RoadMovement& way = roadway.road.movements()[link.movement];
  const Pose gate = roadway.road.incoming(way.from, link.from_lane, roadway.road.legs()[way.from].length);
  const std::optional<lanes::Route> route = lanes::fit_route(roadway, {.link = link,
                                                                       .type = agent.dynamics.type,
                                                                       .start = gate,
                                                                       .goal = agent.goal,
                                                                       .start_speed = agent.start.speed,
                                                                       .goal_speed = agent.exit_speed.value_or(0),
                                                                       .may_turn_wide = true});
  if (!route) return std::nullopt;
  const Track& track = route->runs.front().track;
  agent.start = run_up_to(gate, track.states.front().speed, agent);
  agent.exit_speed = std::min(agent.exit_speed.value_or(0), static_cast<float>(track.states.back().speed));
  for (const int spare : {0, 2, 6, 14}) {
    agent.steps = agent.frozen + static_cast<int>(std::ceil(track.times.back() / agent.step)) + spare;
    fast::Trajectory path;
    if (fast::guess_from_route(alone, 0, *route, path).holds && settle(alone, path)) return hastened(alone, path);
  }
  return std::nullopt;
}

}  // namespace lanefree::lane_free
