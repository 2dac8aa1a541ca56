#include "plan/fast/violation.hpp"

#include <algorithm>
#include <cmath>

#include "geometry/vector.hpp"
#include "plan/fast/jerk.hpp"

namespace lanefree::fast {
namespace {

// Shares of the sideslip limit at the nodes. What is left is for the peaks between them.
constexpr float sideslip_aim = 0.94F;
constexpr float sideslip_allowed = 0.97F;

}  // namespace

std::array<float, 3> goal_residuals(const Agent& agent, const Trajectory& path) {
  const Point miss = position(agent.goal) - path.position(agent.steps);
  const double turn = wrap_angle(agent.goal.heading - path[Column::heading][agent.steps]);
  return {goal_scale * static_cast<float>(miss.x), goal_scale * static_cast<float>(miss.y),
          heading_scale * static_cast<float>(turn)};
}

std::array<float, 2> exit_residuals(const Agent& agent, const Trajectory& path) {
  if (!agent.exit_speed) return {};
  return {exit_speed_scale * (*agent.exit_speed - path[Column::speed][agent.steps]),
          -exit_yaw_scale * path[Column::yaw_rate][agent.steps]};
}

float sideslip_residual(const Agent& agent, float sideslip) {
  return sideslip_scale * (std::abs(sideslip) - sideslip_aim * static_cast<float>(agent.dynamics.type.max_sideslip));
}

Violation goal_violation(const Agent& agent, const Resolution& resolution, const Trajectory& path) {
  const auto [x, y, heading] = goal_residuals(agent, path);
  const auto [speed, yaw_rate] = exit_residuals(agent, path);
  const float cost = x * x + y * y + heading * heading + speed * speed + yaw_rate * yaw_rate;
  return {cost, std::sqrt(cost) <= goal_scale * resolution.goal_tolerance};
}

Violation sideslip_violation(const Agent& agent, const Trajectory& path) {
  const auto allowed =
      static_cast<float>(sideslip_scale * (sideslip_allowed - sideslip_aim) * agent.dynamics.type.max_sideslip);
  Violation result;
  if (sideslip_residual(agent, path.peak_sideslip()) <= 0) return result;
  for (int node = 1; node <= agent.steps; ++node) {
    const float excess = sideslip_residual(agent, path[Column::sideslip][node]);
    if (excess > 0) result.add({excess * excess, excess <= allowed});
  }
  return result;
}

Violation own_violation(const Problem& problem, int vehicle, const Trajectory& path) {
  Violation result = goal_violation(problem.agents[vehicle], problem.resolution, path);
  result.add(sideslip_violation(problem.agents[vehicle], path));
  result.add(jerk_violation(problem.agents[vehicle], path));
  for (const Kerb& kerb : problem.kerbs) result.add(violation(problem, overlap(path, kerb, problem.road_clearance)));
  return result;
}

}  // namespace lanefree::fast
