#include "plan/fast/trajectory.hpp"

#include <numbers>

#include "base/invariant.hpp"
#include "plan/fast/step_table.hpp"

namespace lanefree::fast {
namespace {

constexpr float unbounded = 1e9F;

struct Directions {
  Floats x, y;
};

/// Taylor series at a quarter of the angle, doubled twice: good to 1e-6, and the same on every machine.
Directions directions(Floats angle) {
  constexpr float circle = 2 * std::numbers::pi_v<float>;
  constexpr float rounder = 0x1.8p23F;  // adding it leaves no bits for a fraction
  const Floats quarter = (angle - circle * ((angle * (1 / circle) + rounder) - rounder)) * 0.25F;
  const Floats square = quarter * quarter;
  Floats sine = quarter * (1 + square * (-1.F / 6 + square * (1.F / 120 + square * (square / 362880 - 1.F / 5040))));
  Floats cosine = 1 + square * (-0.5F + square * (1.F / 24 + square * (square / 40320 - 1.F / 720)));
  for (int doubling = 0; doubling < 2; ++doubling) {
    const Floats doubled = 2 * sine * cosine;
    cosine = 1 - 2 * sine * sine;
    sine = doubled;
  }
  return {cosine, sine};
}

void drive_along(Trajectory& path, const Agent& agent) {
  using enum Column;
  const VehicleType& type = agent.dynamics.type;
  const double step = agent.step;
  double now = agent.start.speed;
  path[speed][0] = static_cast<float>(now);
  for (int k = 0; k < agent.steps; ++k) {
    double applied = std::clamp<double>(path[acceleration][k], -type.max_deceleration, type.max_acceleration);
    const double next = now + applied * step;
    if (next > type.max_speed || next < type.min_speed) {
      applied = (std::clamp(next, type.min_speed, type.max_speed) - now) / step;
    }
    path[acceleration][k] = static_cast<float>(applied);
    now += applied * step;
    path[speed][k + 1] = static_cast<float>(now);
  }
}

/// Leaves each step's course in `axis_x`, for drive_over_ground.
void drive_across(Trajectory& path, const Agent& agent) {
  using enum Column;
  const VehicleType& type = agent.dynamics.type;
  const auto yaw = static_cast<float>(type.max_yaw_rate);
  const Floats fixed_limits = {
      static_cast<float>(type.max_steering), yaw, unbounded, unbounded, unbounded, yaw, yaw, yaw};
  const auto grip = static_cast<float>(std::min<double>(type.max_lateral_acceleration, unbounded));
  const Floats grip_limits = {unbounded, grip, unbounded, unbounded, unbounded, grip, grip, grip};
  const Floats shares = {1, 1, 1, 1, 1, yaw_probes[0], yaw_probes[1], yaw_probes[2]};

  auto rate = path[yaw_rate][0] = static_cast<float>(agent.start.yaw_rate);
  auto slip = path[sideslip][0] = static_cast<float>(agent.start.sideslip);
  double angle = agent.start.heading;
  path[heading][0] = static_cast<float>(angle);
  for (int k = 0; k < agent.steps; ++k) {
    const float before = path[speed][k];
    const float after = path[speed][k + 1];
    const StepResponse response = agent.table->at((before + after) / 2, path[acceleration][k]);
    const Floats limits = lesser(fixed_limits, grip_limits / (before + 1e-3F + shares * (after - before)));
    const Floats per_outcome = 1 / (magnitude(response.turn) > 1e-9F ? response.turn : splat(1e-9F));
    const Floats reach = limits * magnitude(per_outcome);

    const Floats unsteered = response.yaw_rate * rate + response.sideslip * slip;
    const Floats neutral = -unsteered * per_outcome;
    const float low = std::min(most(neutral - reach), 1.0F);
    const float high = std::max(least(neutral + reach), -1.0F);
    path[least_turn][k] = std::max(std::min(low, high), -1.0F);
    path[most_turn][k] = std::min(std::max(low, high), 1.0F);
    const float applied = path[turn][k] = std::min(std::max(path[turn][k], path[least_turn][k]), path[most_turn][k]);

    const Floats outcomes = unsteered + response.turn * applied;
    path[axis_x][k] = static_cast<float>(angle + outcomes[course_offset]);
    angle += outcomes[heading_change];
    path[heading][k + 1] = static_cast<float>(angle);
    rate = path[yaw_rate][k + 1] = outcomes[yaw_rate_after];
    slip = path[sideslip][k + 1] = outcomes[sideslip_after];
  }
}

Floats change(const Trajectory& path, Column column, int k) {
  return load(path[column] + k + 1) - load(path[column] + k);
}

void drive_over_ground(Trajectory& path, const Agent& agent) {
  using enum Column;
  const int padded = whole_vectors(agent.steps);
  std::fill(path[heading] + agent.steps + 1, path[heading] + padded + simd_width, path[heading][agent.steps]);
  const float slip_share = agent.dynamics.sideslip_in_course ? 1.0F : 0.0F;
  for (int k = 0; k <= padded; k += simd_width) {
    const Directions forward = directions(load(path[heading] + k));
    store(path[forward_x] + k, forward.x);
    store(path[forward_y] + k, forward.y);
  }
  for (int k = 0; k < padded; k += simd_width) {
    const Floats turned = change(path, heading, k);
    const Floats veered = turned + slip_share * change(path, sideslip, k);
    const Floats mean_speed = (load(path[speed] + k) + load(path[speed] + k + 1)) / 2;
    const Floats chord = agent.step * mean_speed * (1 - veered * veered * (1.F / 24));
    const Directions course = directions(load(path[axis_x] + k));
    store(path[x] + k + 1, chord * course.x);
    store(path[y] + k + 1, chord * course.y);

    const Directions axis = directions(load(path[heading] + k) + turned / 2);
    store(path[axis_x] + k, axis.x);
    store(path[axis_y] + k, axis.y);
    // A point with acceleration a strays a h² / 8 from its chord.
    const Floats along = change(path, speed, k);
    const Floats across = mean_speed * greater(magnitude(turned), magnitude(veered));
    const Floats spin = agent.step * magnitude(change(path, yaw_rate, k)) + turned * turned;
    store(path[bulge] + k, (agent.step * root(along * along + across * across) + path.radius() * spin) / 8);
  }
  Point at = {agent.start.x, agent.start.y};
  for (int k = 0; k < padded + simd_width; ++k) {
    if (k > 0 && k <= agent.steps) at = {at.x + path[x][k], at.y + path[y][k]};
    path[x][k] = static_cast<float>(at.x);
    path[y][k] = static_cast<float>(at.y);
  }
  std::fill(path[bulge] + agent.steps, path[bulge] + padded, -unbounded);  // so that padding touches nothing
}

void box_lagged_blocks(Trajectory& path) {
  using enum Column;
  const int lag = path.lag_steps();
  const int blocks = whole_vectors(path.steps()) / simd_width;
  for (int block = 0; block < blocks; ++block) {
    const int first = block * simd_width;
    const int last = std::min((block + 1) * simd_width + lag, path.steps());
    const float reach = path.radius() + *std::max_element(path[bulge] + first, path[bulge] + last);
    const auto bound = [&](Column coordinate, Column low, Column high) {
      const auto [lowest, highest] = std::minmax_element(path[coordinate] + first, path[coordinate] + last + 1);
      path[low][block] = *lowest - reach;
      path[high][block] = *highest + reach;
    };
    bound(x, left, right);
    bound(y, bottom, top);
  }
  std::fill(path[left] + blocks, path[left] + whole_vectors(blocks), unbounded);
}

void box_blocks(Trajectory& path) {
  using enum Column;
  if (path.lag_steps() > 0) return box_lagged_blocks(path);
  const int blocks = whole_vectors(path.steps()) / simd_width;
  for (int block = 0; block < blocks; ++block) {
    const int k = block * simd_width;
    const float reach = path.radius() + most(load(path[bulge] + k));
    const auto bound = [&](Column coordinate, Column low, Column high) {
      const Floats from = load(path[coordinate] + k);
      const Floats to = load(path[coordinate] + k + 1);
      path[low][block] = least(lesser(from, to)) - reach;
      path[high][block] = most(greater(from, to)) + reach;
    };
    bound(x, left, right);
    bound(y, bottom, top);
  }
  std::fill(path[left] + blocks, path[left] + whole_vectors(blocks), unbounded);
}

/// Returns the peak sideslip.
LANEFREE_KERNEL float drive_kernel(Trajectory& path, const Agent& agent) {
  drive_along(path, agent);
  drive_across(path, agent);
  drive_over_ground(path, agent);
  box_blocks(path);
  Floats peak{};
  for (int k = 0; k < agent.steps; k += simd_width)
    peak = greater(peak, magnitude(load(path[Column::sideslip] + k + 1)));
  return most(peak);
}

}  // namespace

void Trajectory::reset(const Agent& agent) {
  steps_ = agent.steps;
  stride_ = whole_vectors(steps_) + simd_width;
  half_length_ = static_cast<float>(agent.dynamics.type.length / 2);
  half_width_ = static_cast<float>(agent.dynamics.type.width / 2);
  radius_ = std::sqrt(half_length_ * half_length_ + half_width_ * half_width_);
  values_.assign(static_cast<std::size_t>(Column::count) * stride_, 0.0F);
}

void Trajectory::drive(const Agent& agent) {
  step_ = agent.step;
  lag_ = agent.lag;
  peak_sideslip_ = drive_kernel(*this, agent);
}

void Trajectory::drop_first_step(Agent& agent) {
  LANEFREE_INVARIANT(steps_ > 0 && agent.steps == steps_);
  using enum Column;
  Trajectory& path = *this;
  for (int column = 0; column < static_cast<int>(left); ++column) {
    float* values = path[static_cast<Column>(column)];
    std::copy(values + 1, values + stride_, values);
  }
  agent.steps = --steps_;
  agent.frozen = std::min(agent.frozen, steps_);
  agent.start = {path[yaw_rate][0], path[sideslip][0], path[speed][0], path[x][0], path[y][0], path[heading][0]};
  std::fill(path[bulge] + steps_, path[bulge] + whole_vectors(steps_), -unbounded);
  if (steps_ > 0) box_blocks(path);
}

}  // namespace lanefree::fast
