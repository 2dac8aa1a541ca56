#include "plan/fast/optimiser.hpp"

#include <algorithm>
#include <cmath>

#include "plan/fast/step_solver.hpp"

namespace lanefree::fast {
namespace {

constexpr float least_damping = 2e-4F;
constexpr float most_damping = 300.0F;

class Optimiser {
 public:
  Misfit run(const Group& group, std::span<Trajectory> paths, const Descent& descent);
  std::int64_t work() const { return work_; }

 private:
  void linearise(const Group& group, std::span<const Trajectory> paths);
  Misfit try_step(const Group& group, std::span<const Trajectory> paths);

  Residuals residuals_;
  StepRows rows_;
  ControlBox box_;
  StepSolver solver_;
  std::vector<Trajectory> trials_{Group::largest};
  std::int64_t work_ = 0;
};

void Optimiser::linearise(const Group& group, std::span<const Trajectory> paths) {
  residuals_.linearise(group, paths, rows_);
  box_.clear();
  for (std::size_t member = 0; member < paths.size(); ++member) {
    box_.add_member(group.problem.agents[group.vehicles[member]], paths[member]);
  }
}

Misfit Optimiser::try_step(const Group& group, std::span<const Trajectory> paths) {
  for (std::size_t member = 0; member < paths.size(); ++member) {
    const Agent& agent = group.problem.agents[group.vehicles[member]];
    if (trials_[member].steps() != agent.steps || trials_[member].half_length() != paths[member].half_length() ||
        trials_[member].half_width() != paths[member].half_width()) {
      trials_[member].reset(agent);
    }
    box_.apply(static_cast<int>(member), trials_[member]);
    trials_[member].drive(agent);
  }
  work_ += static_cast<std::int64_t>(paths.size());
  return residuals_.measure(group, std::span(trials_).first(paths.size()));
}

Misfit Optimiser::run(const Group& group, std::span<Trajectory> paths, const Descent& descent) {
  const bool smoothing = descent.effort_weight > 0;
  const auto effort = [&](const float* change) {
    return smoothing ? descent.effort_weight * box_.effort(change) : 0.0F;
  };
  Misfit now = residuals_.measure(group, paths);
  // Damping in proportion to the residual stands in for the curvature that Gauss-Newton leaves out.
  float damping = std::clamp(0.05F * std::sqrt(now.cost), 2e-3F, 1.0F);
  bool linearised = false;
  for (int step = 0; step < descent.most_steps && damping < most_damping; ++step) {
    if (!smoothing && (now.holds || now.cost <= descent.good_enough)) break;
    if (!linearised) linearise(group, paths);
    box_.set_weights(damping, descent.effort_weight);
    const float before = now.cost + effort(nullptr);
    const float tolerance = std::max(0.08F * std::sqrt(now.cost), 1e-3F);
    const float predicted = solver_.solve(rows_, box_, tolerance);
    const float effort_after = effort(box_.change());
    const Misfit next = try_step(group, paths);
    const float gained = before - next.cost - effort_after;
    const float promised = before - predicted - effort_after;
    linearised = !(gained > 0 || (next.holds && !smoothing));
    if (linearised) {
      damping *= 8;
      continue;
    }
    now = next;
    std::swap_ranges(paths.begin(), paths.end(), trials_.begin());
    const bool faithful = gained > 0.6F * promised;
    if (gained < descent.least_gain * before && (!faithful || damping <= least_damping || smoothing)) break;
    if (faithful) damping = std::max(damping / 4, least_damping);
    if (gained < 0.25F * promised) damping *= 3;
  }
  return now;
}

Optimiser& own_optimiser() {
  thread_local Optimiser optimiser;
  return optimiser;
}

}  // namespace

Misfit optimise(const Group& group, std::span<Trajectory> paths, const Descent& descent) {
  return own_optimiser().run(group, paths, descent);
}

std::int64_t work_done() { return own_optimiser().work(); }

}  // namespace lanefree::fast
