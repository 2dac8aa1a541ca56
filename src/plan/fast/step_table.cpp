#include "plan/fast/step_table.hpp"

#include "base/parallel.hpp"

namespace lanefree::fast {
namespace {

using Outcomes = std::array<double, simd_width>;

/// Small enough that the sine of the course is linear.
constexpr double nudge = 1e-4;

/// The outcomes of one step per unit of the one input that was nudged.
Outcomes respond(const Dynamics& dynamics, State state, Control control, double step) {
  Outcomes outcomes{};
  double done = 0.0;
  for (std::size_t probe = 0; probe < yaw_probes.size(); ++probe) {
    state = dynamics.advance(state, control, (yaw_probes[probe] - done) * step);
    outcomes[first_yaw_probe + probe] = state.yaw_rate;
    done = yaw_probes[probe];
  }
  state = dynamics.advance(state, control, (1 - done) * step);
  outcomes[steering_used] = control.steering;
  outcomes[yaw_rate_after] = state.yaw_rate;
  outcomes[sideslip_after] = state.sideslip;
  outcomes[heading_change] = state.heading;
  outcomes[course_offset] = state.y / state.x;
  for (double& outcome : outcomes) outcome /= nudge;
  return outcomes;
}

/// Yaw rate per radian of steering in a steady turn.
double steady_gain(const VehicleType& type, double speed) {
  const double wheelbase = type.front_axle + type.rear_axle;
  const double understeer =
      type.mass * (type.rear_axle / type.front_stiffness - type.front_axle / type.rear_stiffness) / wheelbase;
  return speed / std::max(wheelbase + understeer * speed * speed, 1e-3);
}

}  // namespace

StepTable::Cell StepTable::measure(const Dynamics& dynamics, double step, double speed, double acceleration) {
  constexpr double crawl = 1e-3;  // m/s; at rest a vehicle has no chord and steering does nothing
  acceleration = std::clamp(acceleration, -2 * speed / step, 2 * speed / step);
  const double before = std::max(speed, crawl) - acceleration * step / 2;
  const double after = before + acceleration * step;
  const Outcomes by_yaw_rate = respond(dynamics, {.yaw_rate = nudge, .speed = before}, {acceleration, 0}, step);
  const Outcomes by_sideslip = respond(dynamics, {.sideslip = nudge, .speed = before}, {acceleration, 0}, step);
  const Outcomes by_steering = respond(dynamics, {.speed = before}, {acceleration, nudge}, step);

  const VehicleType& type = dynamics.type;
  const double gain = by_steering[yaw_rate_after];
  const double full_turn = std::min({type.max_yaw_rate, type.max_lateral_acceleration / std::max(after, crawl),
                                     type.max_steering * std::max(gain, steady_gain(type, after))});
  Cell cell{};
  for (int lane = 0; lane < simd_width; ++lane) {
    const double per_yaw_rate = by_steering[lane] / gain;
    cell.yaw_rate[lane] = static_cast<float>(by_yaw_rate[lane] - per_yaw_rate * by_yaw_rate[yaw_rate_after]);
    cell.sideslip[lane] = static_cast<float>(by_sideslip[lane] - per_yaw_rate * by_sideslip[yaw_rate_after]);
    cell.turn[lane] = static_cast<float>(per_yaw_rate * full_turn);
  }
  return cell;
}

StepTable::StepTable(const Dynamics& dynamics, double step, double top_speed)
    : row_scale_(static_cast<float>((rows - 1) / std::sqrt(top_speed))),
      per_acceleration_(static_cast<float>(1 / dynamics.type.max_acceleration)),
      per_deceleration_(static_cast<float>(1 / dynamics.type.max_deceleration)),
      cells_(std::size_t{rows} * columns) {
  const std::array<double, columns> accelerations = {-dynamics.type.max_deceleration, 0.0,
                                                     dynamics.type.max_acceleration};
  parallel_for(cells_.size(), [&](std::size_t index) {
    const std::size_t row = index / columns;
    const double speed = std::pow(static_cast<double>(row) / row_scale_, 2);
    cells_[index] = measure(dynamics, step, speed, accelerations[index % columns]);
  });
}

}  // namespace lanefree::fast
