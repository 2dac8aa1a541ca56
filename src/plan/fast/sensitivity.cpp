#include "plan/fast/sensitivity.hpp"

#include <span>

#include "plan/fast/step_table.hpp"

namespace lanefree::fast {
namespace {

LANEFREE_KERNEL void linearise_steps(const Agent& agent, const Trajectory& path, Sensitivity::Step* steps) {
  using enum Column;
  for (int k = 0; k < agent.steps; ++k) {
    const float mean_speed = (path[speed][k] + path[speed][k + 1]) / 2;
    const auto outcomes = [&](const StepResponse& response) {
      return response.yaw_rate * path[yaw_rate][k] + response.sideslip * path[sideslip][k] +
             response.turn * path[turn][k];
    };
    Sensitivity::Step& step = steps[k];
    const StepResponse response = agent.table->at(mean_speed, path[acceleration][k]);
    store(step.by_yaw_rate, response.yaw_rate);
    store(step.by_sideslip, response.sideslip);
    store(step.by_turn, response.turn);
    store(step.by_speed, outcomes(agent.table->slope_by_speed(mean_speed, path[acceleration][k])));
    store(step.by_acceleration, outcomes(agent.table->slope_by_acceleration(mean_speed, path[acceleration][k])));
    step.chord_x = path[x][k + 1] - path[x][k];
    step.chord_y = path[y][k + 1] - path[y][k];
    const float length = std::sqrt(step.chord_x * step.chord_x + step.chord_y * step.chord_y);
    const bool moving = length > 0.01F;  // m; a shorter chord's direction is mostly rounding
    step.course_x = moving ? step.chord_x / length : path[axis_x][k];
    step.course_y = moving ? step.chord_y / length : path[axis_y][k];
  }
}

/// Clears the seeds as it uses them.
LANEFREE_KERNEL void sweep_back(std::span<const Sensitivity::Step> steps, Sensitivity::Seeds* seeds, float duration,
                                std::span<float* const> gradients, int padded) {
  Floats yaw_rate{};
  Floats sideslip{};
  Floats speed{};
  Floats x{};
  Floats y{};
  Floats heading{};
  for (int k = static_cast<int>(steps.size()) - 1; k >= 0; --k) {
    x += load(seeds[k + 1].x);
    y += load(seeds[k + 1].y);
    heading += load(seeds[k + 1].heading);
    sideslip += load(seeds[k + 1].sideslip);
    speed += load(seeds[k + 1].speed);
    yaw_rate += load(seeds[k + 1].yaw_rate);
    seeds[k + 1] = {};

    const Sensitivity::Step& step = steps[k];
    const Floats course = y * step.chord_x - x * step.chord_y;
    const auto through = [=](const StoredFloats& slope) {
      return (yaw_rate * slope[yaw_rate_after] + sideslip * slope[sideslip_after]) +
             (heading * slope[heading_change] + course * slope[course_offset]);
    };
    const Floats mean_speed = through(step.by_speed) + duration * (x * step.course_x + y * step.course_y);
    StoredFloats by_acceleration;
    StoredFloats by_turn;
    store(by_acceleration, through(step.by_acceleration) + duration * (speed + mean_speed / 2));
    store(by_turn, through(step.by_turn));
    for (std::size_t lane = 0; lane < gradients.size(); ++lane) {
      gradients[lane][k] = by_acceleration[lane];
      gradients[lane][padded + k] = by_turn[lane];
    }
    yaw_rate = through(step.by_yaw_rate);
    sideslip = through(step.by_sideslip);
    speed += mean_speed;
    heading += course;
  }
  seeds[0] = {};
}

}  // namespace

void Sensitivity::linearise(const Agent& agent, const Trajectory& path) {
  step_ = agent.step;
  steps_.resize(agent.steps);
  seeds_.resize(agent.steps + 1);
  linearise_steps(agent, path, steps_.data());
}

void Sensitivity::begin(float* gradient) {
  if (functions_ == simd_width) finish();
  std::fill_n(gradient, 2 * whole_vectors(static_cast<int>(steps_.size())), 0.0F);
  gradients_[functions_++] = gradient;
}

void Sensitivity::add(int node, const NodeSlope& slope, float scale) {
  const int lane = functions_ - 1;
  Seeds& seeds = seeds_[node];
  seeds.x[lane] += scale * slope.x;
  seeds.y[lane] += scale * slope.y;
  seeds.heading[lane] += scale * slope.heading;
  seeds.sideslip[lane] += scale * slope.sideslip;
  seeds.speed[lane] += scale * slope.speed;
  seeds.yaw_rate[lane] += scale * slope.yaw_rate;
  last_node_ = std::max(last_node_, node);
}

void Sensitivity::finish() {
  sweep_back(std::span(steps_).first(last_node_), seeds_.data(), step_, std::span(gradients_).first(functions_),
             whole_vectors(static_cast<int>(steps_.size())));
  functions_ = 0;
  last_node_ = 0;
}

}  // namespace lanefree::fast
