#include "plan/fast/optimiser.hpp"

#include <algorithm>
#include <cmath>

#include "base/invariant.hpp"
#include "plan/fast/step_solver.hpp"

namespace lanefree::fast {
namespace {

// The damping follows the gain ratio, which is the fall in cost over the fall that the linear model promised, as in
// Moré's Levenberg-Marquardt method (1978).
constexpr float least_damping = 2e-4F;
constexpr float most_damping = 300.0F;  // a step is then too short to matter
constexpr float good_gain_ratio = 0.6F;
constexpr float poor_gain_ratio = 0.25F;
constexpr float damping_after_good = 0.25F;
constexpr float damping_after_poor = 3.0F;
constexpr float damping_after_failure = 8.0F;  // steep, as each failure costs a trial and gains nothing

/// Damping in proportion to the residual stands in for the curvature that Gauss-Newton leaves out (Fan and Yuan, 2005).
float first_damping(float cost) {
  constexpr float per_metre = 0.05F;
  constexpr float least = 2e-3F;
  return std::clamp(per_metre * std::sqrt(cost), least, 1.0F);
}

/// m. A step need be solved no more exactly than a small share of the residual that it is to remove.
float step_tolerance(float cost) {
  constexpr float share = 0.08F;
  constexpr float millimetre = 1e-3F;
  return std::max(share * std::sqrt(cost), millimetre);
}

class Optimiser {
 public:
  Violation run(const Group& group, std::span<Trajectory> paths, const Descent& descent);
  std::int64_t work() const { return work_; }

 private:
  void linearise(const Group& group, std::span<const Trajectory> paths);
  Violation try_step(const Group& group, std::span<const Trajectory> paths);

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

Violation Optimiser::try_step(const Group& group, std::span<const Trajectory> paths) {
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

Violation Optimiser::run(const Group& group, std::span<Trajectory> paths, const Descent& descent) {
  LANEFREE_INVARIANT(paths.size() == group.vehicles.size() && paths.size() <= trials_.size());
  const bool smoothing = descent.effort_weight > 0;
  const auto effort = [&](const float* change) {
    return smoothing ? descent.effort_weight * box_.effort(change) : 0.0F;
  };
  Violation now = residuals_.measure(group, paths);
  float damping = first_damping(now.cost);
  bool linearised = false;
  for (int step = 0; step < descent.most_steps && damping < most_damping; ++step) {
    if (!smoothing && (now.holds || now.cost <= descent.good_enough)) break;
    if (!linearised) linearise(group, paths);
    box_.set_weights(damping, descent.effort_weight);
    const float before = now.cost + effort(nullptr);
    const float predicted = solver_.solve(rows_, box_, step_tolerance(now.cost));
    const float effort_after = effort(box_.change());
    const Violation next = try_step(group, paths);
    const float gained = before - next.cost - effort_after;
    const float promised = before - predicted - effort_after;
    linearised = !(gained > 0 || (next.holds && !smoothing));
    if (linearised) {
      damping *= damping_after_failure;
      continue;
    }
    now = next;
    std::swap_ranges(paths.begin(), paths.end(), trials_.begin());
    const bool faithful = gained > good_gain_ratio * promised;
    if (gained < descent.least_gain * before && (!faithful || damping <= least_damping || smoothing)) break;
    if (faithful) damping = std::max(damping * damping_after_good, least_damping);
    if (gained < poor_gain_ratio * promised) damping *= damping_after_poor;
  }
  return now;
}

Optimiser& own_optimiser() {
  thread_local Optimiser optimiser;
  return optimiser;
}

}  // namespace

Violation optimise(const Group& group, std::span<Trajectory> paths, const Descent& descent) {
  return own_optimiser().run(group, paths, descent);
}

std::int64_t work_done() { return own_optimiser().work(); }

}  // namespace lanefree::fast
