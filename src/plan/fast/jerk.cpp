#include "plan/fast/jerk.hpp"

#include <algorithm>
#include <cmath>

namespace lanefree::fast {
namespace {

// Shares of the limit at the nodes. What is left is for the peaks between them.
constexpr float jerk_aim = 0.92F;
constexpr float jerk_allowed = 0.96F;

/// The greatest changes from an instant in one step to a window later.
struct Jolt {
  int step = 0;
  int late_step = 0;  // for the change along
  int node = 0;       // for the change across
  int late_node = 0;
  float along = 0.0F;  // m/s²
  float across = 0.0F;

  float size() const { return std::sqrt(along * along + across * across); }
};

/// Calls `visit` with each step's jolt, and with the change in m/s² that the limit allows.
template <typename Visit>
void for_each_jolt(const Agent& agent, const Trajectory& path, Visit visit) {
  if (std::isinf(agent.dynamics.type.max_jerk)) return;
  const double window = agent.jerk_window;
  const auto limit = static_cast<float>(agent.dynamics.type.max_jerk * window);
  const int shortest = static_cast<int>(window / agent.step + 1e-4);
  const int longest = static_cast<int>(std::ceil(window / agent.step - 1e-4));
  const auto lateral = [&](int node) { return path[Column::speed][node] * path[Column::yaw_rate][node]; };
  for (int step = 0; step + shortest < agent.steps; ++step) {
    Jolt jolt = {step, step, step, step};
    for (int lag = shortest; lag <= longest; ++lag) {
      const int late_step = std::min(step + lag, agent.steps - 1);
      const float along = path[Column::acceleration][late_step] - path[Column::acceleration][step];
      if (std::abs(along) > std::abs(jolt.along)) {
        jolt.along = along;
        jolt.late_step = late_step;
      }
      for (const int node : {step, step + 1}) {
        const int late_node = std::min(node + lag, agent.steps);
        const float across = lateral(late_node) - lateral(node);
        if (std::abs(across) <= std::abs(jolt.across)) continue;
        jolt.across = across;
        jolt.node = node;
        jolt.late_node = late_node;
      }
    }
    visit(jolt, limit);
  }
}

/// Metres of residual for a jolt of twice the limit.
constexpr float jerk_scale = 1.0F;

}  // namespace

Violation jerk_violation(const Agent& agent, const Trajectory& path) {
  Violation result;
  for_each_jolt(agent, path, [&](const Jolt& jolt, float limit) {
    const float excess = jerk_scale * (jolt.size() / limit - jerk_aim);
    if (excess > 0) result.add({excess * excess, jolt.size() <= jerk_allowed * limit});
  });
  return result;
}

void add_jerk_rows(const Agent& agent, const Trajectory& path, float scale, int member, StepRows& rows,
                   Sensitivity& sensitivity) {
  constexpr float within_sight = 0.6F;  // of the limit
  for_each_jolt(agent, path, [&](const Jolt& jolt, float limit) {
    if (jolt.size() < within_sight * limit) return;
    rows.add_row({scale * jerk_scale * (jolt.size() / limit - jerk_aim), false});
    sensitivity.begin(rows.add_part(member, std::max(jolt.late_step + 1, jolt.late_node)));
    const float unit = scale * jerk_scale / (limit * jolt.size());
    for (const float sign : {1.0F, -1.0F}) {
      const int step = sign > 0 ? jolt.step : jolt.late_step;
      const float along = sign * unit * jolt.along / agent.step;
      sensitivity.add(step + 1, {.speed = 1}, along);
      sensitivity.add(step, {.speed = -1}, along);
      const int node = sign > 0 ? jolt.node : jolt.late_node;
      sensitivity.add(node, {.speed = path[Column::yaw_rate][node], .yaw_rate = path[Column::speed][node]},
                      sign * unit * jolt.across);
    }
  });
}

}  // namespace lanefree::fast
