#include "plan/fast/control_box.hpp"

#include <algorithm>
#include <bit>

namespace lanefree::fast {
namespace {

LANEFREE_KERNEL void push(int count, const float* controls, float kept, const float* ease, float softness,
                          const float* force, const float* extra, float share, float* wanted) {
  for (int i = 0; i < count; i += simd_width) {
    store(wanted + i,
          kept * load(controls + i) + softness * load(ease + i) * (load(force + i) + share * load(extra + i)));
  }
}

LANEFREE_KERNEL float stop_at_bounds(int count, const float* wanted, const float* low, const float* high,
                                     const float* controls, const float* ease, float softness, const float* extra,
                                     float* change, float* compliance) {
  Floats work{};
  for (int i = 0; i < count; i += simd_width) {
    const Floats allowed = lesser(greater(load(wanted + i), load(low + i)), load(high + i));
    store(change + i, allowed - load(controls + i));
    store(compliance + i, allowed == load(wanted + i) ? softness * load(ease + i) : Floats{});
    work += load(extra + i) * load(change + i);
  }
  return total(work);
}

LANEFREE_KERNEL void scale_each(int count, const float* scales, float* values) {
  for (int i = 0; i < count; i += simd_width) store(values + i, load(values + i) * load(scales + i));
}

}  // namespace

void ControlBox::clear() {
  member_count_ = 0;
  controls_.clear();
}

void ControlBox::add_member(const Agent& agent, const Trajectory& path) {
  if (member_count_ == static_cast<int>(members_.size())) members_.emplace_back();
  const VehicleType& type = agent.dynamics.type;
  const int padded = whole_vectors(agent.steps);
  Member& member = members_[member_count_++];
  member.offset = static_cast<int>(controls_.size());
  member.steps = agent.steps;
  member.frozen = agent.frozen;
  member.runs.clear();
  const double first_speed = agent.frozen > 0 ? path[Column::speed][agent.frozen] : agent.start.speed;
  SpeedLimits& limits =
      member.limits = {static_cast<float>(-type.max_deceleration), static_cast<float>(type.max_acceleration),
                       static_cast<float>((type.min_speed - first_speed) / agent.step),
                       static_cast<float>((type.max_speed - first_speed) / agent.step)};
  const auto steps = static_cast<float>(agent.steps);
  member.can_reach_speed_limit =
      steps * limits.most_step > limits.most_sum || steps * limits.least_step < limits.least_sum;

  for (auto* column : {&controls_, &low_, &high_, &ease_, &wanted_, &change_, &compliance_}) {
    column->resize(member.offset + 2 * padded);
  }
  const auto yaw = static_cast<float>(type.max_yaw_rate);
  const auto grip = static_cast<float>(std::min(type.max_lateral_acceleration, 1e6));
  constexpr float least_across = 2.0F;  // m/s²; steering is not free, even at a standstill
  for (int k = 0; k < padded; ++k) {
    const bool real = k < agent.steps;
    const int along = member.offset + k;
    const int across = along + padded;
    controls_[along] = path[Column::acceleration][k];
    low_[along] = real ? limits.least_step : 0.0F;
    high_[along] = real ? limits.most_step : 0.0F;
    ease_[along] = 1 / agent.step;
    controls_[across] = path[Column::turn][k];
    low_[across] = path[Column::least_turn][k];
    high_[across] = path[Column::most_turn][k];
    const float full_turn = std::max(std::min(yaw * path[Column::speed][k + 1], grip), least_across);
    ease_[across] = 1 / (agent.step * full_turn * full_turn);
    if (k >= agent.frozen) continue;
    for (const int fixed : {along, across}) low_[fixed] = high_[fixed] = controls_[fixed];
  }
}

void ControlBox::set_weights(float damping, float effort_weight) {
  softness_ = 1 / (damping + effort_weight);
  kept_share_ = damping / (damping + effort_weight);
}

float ControlBox::effort(const float* change) const {
  float sum = 0.0F;
  for (std::size_t i = 0; i < controls_.size(); ++i) {
    const float control = controls_[i] + (change != nullptr ? change[i] : 0.0F);
    sum += control * control / ease_[i];
  }
  return sum;
}

float ControlBox::project(const float* force, const float* extra, float share) {
  const auto count = static_cast<int>(controls_.size());
  push(count, controls_.data(), kept_share_, ease_.data(), softness_, force, extra, share, wanted_.data());
  for (Member& member : std::span(members_).first(member_count_)) {
    if (!member.can_reach_speed_limit) continue;
    shift_into_speed_limits(std::span(wanted_).subspan(member.offset + member.frozen, member.steps - member.frozen),
                            member.limits, member.runs);
  }
  return stop_at_bounds(count, wanted_.data(), low_.data(), high_.data(), controls_.data(), ease_.data(), softness_,
                        extra, change_.data(), compliance_.data());
}

void ControlBox::comply(float* force, unsigned members) const {
  for (unsigned rest = members; rest != 0; rest &= rest - 1) {
    const Member& member = members_[std::countr_zero(rest)];
    float* values = force + member.offset;
    const float* compliance = &compliance_[member.offset];
    // The free steps of a pinned run can only trade with each other.
    for (const PinnedRun run : member.runs) {
      float pushed = 0.0F;
      float free = 1e-20F;
      const int first = member.frozen + run.first;
      const int last = member.frozen + run.last;
      for (int k = first; k < last; ++k) {
        pushed += compliance[k] * values[k];
        free += compliance[k];
      }
      for (int k = first; k < last; ++k) values[k] -= pushed / free;
    }
    scale_each(2 * whole_vectors(member.steps), compliance, values);
  }
}

void ControlBox::apply(int member, Trajectory& path) const {
  const int along = members_[member].offset;
  const int across = along + whole_vectors(path.steps());
  for (int k = 0; k < path.steps(); ++k) {
    path[Column::acceleration][k] = controls_[along + k] + change_[along + k];
    path[Column::turn][k] = controls_[across + k] + change_[across + k];
  }
}

}  // namespace lanefree::fast
