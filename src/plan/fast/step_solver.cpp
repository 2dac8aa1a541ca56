#include "plan/fast/step_solver.hpp"

#include <algorithm>
#include <cmath>

namespace lanefree::fast {
namespace {

constexpr int most_newton_steps = 8;
constexpr int most_line_steps = 8;
constexpr unsigned every_member = ~0U;

LANEFREE_KERNEL void add_scaled(int count, const float* from, float scale, float* to) {
  for (int i = 0; i < count; i += simd_width) store(to + i, load(to + i) + scale * load(from + i));
}

}  // namespace

float StepSolver::solve(const StepRows& rows, ControlBox& box, float tolerance) {
  const std::size_t padded = whole_vectors(rows.size());
  forces_.assign(padded, 0.0F);
  slopes_.assign(padded, 0.0F);
  columns_.resize(std::max(columns_.size(), padded * padded));
  total_force_.assign(rows.width(), 0.0F);
  extra_force_.assign(rows.width(), 0.0F);
  box.project(total_force_.data(), extra_force_.data(), 0.0F);
  for (int step = 0; measure_slopes(rows, box) > tolerance && step < most_newton_steps; ++step) {
    find_target(rows, box, tolerance);
    move_towards_target(rows, box);
  }
  float squares = 0.0F;
  for (int row = 0; row < rows.size(); ++row) {
    const float left = slopes_[row] + forces_[row];
    if (rows[row].equality || left > 0) squares += left * left;
  }
  return squares;
}

/// Returns the steepest slope that a force could follow.
float StepSolver::measure_slopes(const StepRows& rows, const ControlBox& box) {
  rows.multiply(box.change(), every_member, slopes_.data());
  float steepest = 0.0F;
  for (int row = 0; row < rows.size(); ++row) {
    const float slope = slopes_[row] = rows[row].residual - slopes_[row] - forces_[row];
    steepest = std::max(steepest, rows[row].equality || forces_[row] > 0 ? std::abs(slope) : slope);
  }
  return steepest;
}

void StepSolver::activate(int row, const StepRows& rows, const ControlBox& box) {
  float* entries = &columns_[row * slopes_.size()];
  if (has_column_[row] == 0) {
    has_column_[row] = 1;
    std::fill(extra_force_.begin(), extra_force_.end(), 0.0F);
    rows.accumulate(row, 1.0F, extra_force_.data());
    box.comply(extra_force_.data(), rows.members_of(row));
    rows.multiply(extra_force_.data(), rows.members_of(row), entries);
    entries[row] += 1;
    std::fill(entries + rows.size(), entries + slopes_.size(), 0.0F);
  }
  active_.push_back(row);
  solution_.clear();
  for (const int other : active_) solution_.push_back(entries[other]);
  factor_.append(solution_);
}

/// Moves the target to the best forces on the active rows, dropping each inequality whose force would turn negative.
void StepSolver::settle(const StepRows& rows) {
  while (true) {
    solution_.clear();
    for (const int row : active_) solution_.push_back(pull_[row]);
    factor_.solve(solution_);
    double share = 1.0;
    int blocking = -1;
    for (std::size_t i = 0; i < active_.size(); ++i) {
      const float now = target_[active_[i]];
      if (rows[active_[i]].equality || solution_[i] >= 0 || now >= share * (now - solution_[i])) continue;
      share = now / (now - solution_[i]);
      blocking = static_cast<int>(i);
    }
    for (std::size_t i = 0; i < active_.size(); ++i) {
      target_[active_[i]] += static_cast<float>(share * (solution_[i] - target_[active_[i]]));
    }
    if (blocking < 0) return;
    target_[active_[blocking]] = 0.0F;
    active_.erase(active_.begin() + blocking);
    factor_.remove(blocking);
  }
}

/// Lawson and Hanson's active-set method on the dual's quadratic model, starting from the present forces.
void StepSolver::find_target(const StepRows& rows, const ControlBox& box, float tolerance) {
  const auto padded = static_cast<int>(slopes_.size());
  has_column_.assign(padded, 0);
  active_.clear();
  factor_.clear(padded);
  target_ = forces_;
  pull_.assign(slopes_.begin(), slopes_.end());
  for (int row = 0; row < rows.size(); ++row) {
    if (!rows[row].equality && forces_[row] <= 0) continue;
    activate(row, rows, box);
    if (forces_[row] == 0) continue;
    for (int other = 0; other < padded; ++other) pull_[other] += static_cast<double>(column(row)[other]) * forces_[row];
  }
  for (int additions = 0; additions <= rows.size(); ++additions) {
    settle(rows);
    remaining_.assign(pull_.begin(), pull_.end());
    for (const int row : active_) add_scaled(padded, column(row), -target_[row], remaining_.data());
    for (const int row : active_) remaining_[row] = 0.0F;
    const auto steepest = std::max_element(remaining_.begin(), remaining_.end());
    if (!(*steepest > tolerance)) return;
    activate(static_cast<int>(steepest - remaining_.begin()), rows, box);
  }
}

/// A line search on the true dual, whose slope falls along the line.
void StepSolver::move_towards_target(const StepRows& rows, ControlBox& box) {
  std::fill(extra_force_.begin(), extra_force_.end(), 0.0F);
  float first_slope = 0.0F;
  float offered = 0.0F;
  float squares = 0.0F;
  for (int row = 0; row < rows.size(); ++row) {
    const float extra = target_[row] - forces_[row];
    if (extra == 0) continue;
    rows.accumulate(row, extra, extra_force_.data());
    first_slope += extra * slopes_[row];
    offered += extra * (rows[row].residual - forces_[row]);
    squares += extra * extra;
  }
  float low = 0.0F;
  float high = 1.0F;
  float low_slope = first_slope;
  float high_slope = 0.0F;
  float share = 1.0F;
  for (int step = 1;; ++step) {
    const float slope = offered - share * squares - box.project(total_force_.data(), extra_force_.data(), share);
    if (step == most_line_steps || std::abs(slope) <= 0.2F * first_slope || (step == 1 && slope >= 0)) break;
    (slope > 0 ? low : high) = share;
    (slope > 0 ? low_slope : high_slope) = slope;
    if (!(low_slope > high_slope)) break;
    share = low + (high - low) * std::clamp(low_slope / (low_slope - high_slope), 0.15F, 0.85F);
  }
  for (int row = 0; row < rows.size(); ++row) forces_[row] += share * (target_[row] - forces_[row]);
  add_scaled(rows.width(), extra_force_.data(), share, total_force_.data());
}

}  // namespace lanefree::fast
