#include "plan/fast/guesses.hpp"

#include <algorithm>

#include "geometry/vector.hpp"
#include "plan/fast/optimiser.hpp"
#include "plan/fast/route.hpp"

namespace lanefree::fast {
namespace {

constexpr int waypoint_count = 7;
using Waypoints = std::array<Waypoint, waypoint_count>;

const Scene empty_road;

Violation optimise_alone(const Problem& problem, int vehicle, std::span<const Waypoint> waypoints,
                         const Descent& descent, Trajectory& path) {
  return optimise({problem, empty_road, {&vehicle, 1}, waypoints}, {&path, 1}, descent);
}

/// Waypoints at evenly spread nodes, to the place that `place_at` gives for their share of the time.
template <typename PlaceAt>
Waypoints spread_pulls(const Agent& agent, float scale, PlaceAt place_at) {
  Waypoints waypoints{};
  for (int i = 0; i < waypoint_count; ++i) {
    const int node = std::max(1, (i + 1) * agent.steps / (waypoint_count + 1));
    waypoints[i] = {node, place_at(static_cast<double>(node) / agent.steps), scale};
  }
  return waypoints;
}

Point place_along(const std::vector<Point>& route, double distance) {
  for (std::size_t i = 1; i < route.size(); ++i) {
    const Point leg = route[i] - route[i - 1];
    if (distance < norm(leg)) return route[i - 1] + distance / norm(leg) * leg;
    distance -= norm(leg);
  }
  return route.back();
}

/// Sets the even acceleration that covers `length` in the agent's time, and no turn.
void drive_straight(const Agent& agent, double length, Trajectory& path) {
  const double duration = static_cast<double>(agent.step) * agent.steps;
  const double even = 2 * (length - agent.start.speed * duration) / (duration * duration);
  path.reset(agent);
  if (agent.start.speed + even * duration > 0.25 * length / duration) {
    std::fill_n(path[Column::acceleration], agent.steps, static_cast<float>(even));
  } else {  // that would stop it, or nearly: brake to a steady speed instead
    const double braking = agent.dynamics.type.max_deceleration;
    const double left = std::max(length - agent.start.speed * agent.start.speed / (2 * braking), 0.1 * length);
    const int steps = static_cast<int>((agent.start.speed - left / duration) / braking / agent.step);
    std::fill_n(path[Column::acceleration], std::clamp(steps, 0, agent.steps), static_cast<float>(-braking));
  }
  path.drive(agent);
}

/// A point near a node that a vehicle could be at.
Point place_near(const Problem& problem, const Trajectory& path, int node, double along, Random& random) {
  const Point forward = {path[Column::forward_x][node], path[Column::forward_y][node]};
  double across = random.uniform() < 0.5 ? 4.0 : 10.0;
  for (int attempt = 0; attempt < 12; ++attempt, across *= 0.9, along *= 0.9) {
    const Point place = path.position(node) + along * forward + random.uniform(-across, across) * left_of(forward);
    if (problem.room_at(place) > path.half_width() + problem.road_clearance) return place;
  }
  return path.position(node);
}

}  // namespace

void guess_from_route(const Problem& problem, int vehicle, Trajectory& path) {
  const Agent& agent = problem.agents[vehicle];
  const std::vector<Point> route = shortest_route(problem, agent);
  double length = 0.0;
  for (std::size_t i = 1; i < route.size(); ++i) length += norm(route[i] - route[i - 1]);
  drive_straight(agent, length, path);
  const auto covered = [&](double share) {
    return norm(path.position(static_cast<int>(std::lround(share * agent.steps))) - path.position(0));
  };
  const double stretch = length / std::max(covered(1.0), 1e-3);
  const Waypoints waypoints =
      spread_pulls(agent, 0.5F, [&](double share) { return place_along(route, stretch * covered(share)); });
  optimise_alone(problem, vehicle, waypoints, {.most_steps = 12, .effort_weight = 0.01F}, path);

  optimise_alone(problem, vehicle, {}, {.most_steps = 20, .least_gain = 0.01F}, path);
}

void guess_from_trajectory(const Problem& problem, int vehicle, const Trajectory& model, Trajectory& path) {
  const Agent& agent = problem.agents[vehicle];
  path.reset(agent);
  for (int k = 0; k < agent.steps; ++k) {
    const int same = (2 * k + 1) * model.steps() / (2 * agent.steps);
    path[Column::acceleration][k] = model[Column::acceleration][same];
    // Turn is about a step's end, so it is interpolated between ends.
    const float ends = static_cast<float>((k + 1) * model.steps()) / static_cast<float>(agent.steps);
    const int next = std::min(static_cast<int>(ends), model.steps() - 1);
    const float earlier = next > 0 ? model[Column::turn][next - 1] : 0.0F;
    path[Column::turn][k] = earlier + (ends - static_cast<float>(next)) * (model[Column::turn][next] - earlier);
  }
  path.drive(agent);
  if (model.steps() == agent.steps && model.step() == agent.step) return;
  const Waypoints waypoints = spread_pulls(agent, 1.0F, [&](double share) {
    const double place = share * model.steps();
    const int node = std::min(static_cast<int>(place), model.steps() - 1);
    return model.position(node) + (place - node) * (model.position(node + 1) - model.position(node));
  });
  optimise_alone(problem, vehicle, waypoints, {.most_steps = 5, .least_gain = 0.3F, .good_enough = 0.002F}, path);
}

void guess_from_track(const Problem& problem, int vehicle, const Track& track, Trajectory& path) {
  const Agent& agent = problem.agents[vehicle];
  std::vector<double> times(agent.steps + 1);
  for (int node = 0; node <= agent.steps; ++node) times[node] = track.times.back() * node / agent.steps;
  guess_from_states(problem, vehicle, drive(agent.dynamics, agent.start, track, times), path);
}

void guess_from_states(const Problem& problem, int vehicle, const std::vector<State>& states, Trajectory& path) {
  const Agent& agent = problem.agents[vehicle];
  const VehicleType& type = agent.dynamics.type;
  path.reset(agent);
  for (int k = 0; k < agent.steps; ++k) {
    const State& after = states[k + 1];
    const double full_turn = std::min(type.max_yaw_rate, type.max_lateral_acceleration / std::max(after.speed, 0.1));
    path[Column::acceleration][k] = static_cast<float>((after.speed - states[k].speed) / agent.step);
    path[Column::turn][k] = static_cast<float>(after.yaw_rate / full_turn);
  }
  path.drive(agent);
  const Waypoints waypoints = spread_pulls(
      agent, 1.0F, [&](double share) { return position(pose_of(states[std::lround(share * agent.steps)])); });
  optimise_alone(problem, vehicle, waypoints, {.most_steps = 12, .least_gain = 0.1F, .good_enough = 0.001F}, path);
}

void divert(const Problem& problem, int vehicle, int node, Point place, Trajectory& path) {
  const Waypoint waypoint = {node, place, 1.0F};
  optimise_alone(problem, vehicle, {&waypoint, 1}, {.most_steps = 3, .good_enough = 0.05F}, path);
  optimise_alone(problem, vehicle, {}, {.most_steps = 3, .least_gain = 0.2F, .good_enough = 0.1F}, path);
}

void vary(const Problem& problem, int vehicle, int focus, Random& random, Trajectory& path) {
  const Agent& agent = problem.agents[vehicle];
  const auto anywhere = [&] { return static_cast<int>(random.uniform(0.2, 0.85) * agent.steps) + 1; };
  const double spread = 2.5 * agent.dynamics.type.length;  // m along the road
  const double along = random.uniform(-spread, spread);
  std::array<Waypoint, 2> waypoints{};
  for (Waypoint& waypoint : waypoints) {
    waypoint.node = &waypoint == waypoints.data() ? std::clamp(focus, 1, agent.steps) : anywhere();
    waypoint.point = place_near(problem, path, waypoint.node, along * random.uniform(0.5, 1.0), random);
    waypoint.scale = 0.5F;
  }
  optimise_alone(problem, vehicle, std::span(waypoints).first(1 + random.index(2)),
                 {.most_steps = 2, .effort_weight = 0.01F}, path);
  optimise_alone(problem, vehicle, {}, {.most_steps = 4, .least_gain = 0.2F, .good_enough = 0.1F}, path);
}

}  // namespace lanefree::fast
