#include "control/lane_free/admission.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "base/parallel.hpp"
#include "control/lane_free/easing.hpp"
#include "plan/fast/optimiser.hpp"
#include "plan/fast/smoothing.hpp"

namespace lanefree::lane_free {
namespace {

// Trajectories are scored in seconds of the newcomer's own time. The weights were fitted to the flow that is served in
// an overload.

/// What a way costs its own vehicle.
float price_of(const fast::Trajectory& path, float effort, Manner manner) {
  const float per_effort = manner.gentle ? 0.2F : 0.01F;  // for each m²/s³
  return static_cast<float>(path.steps()) * path.step() + per_effort * effort;
}

/// For seconds at an exit that no other vehicle can use. With queues, it is better to wait for a slot that leaves none.
float exit_toll(double waste, Manner manner) {
  constexpr float with_queues = 100.0F;
  constexpr float without = 5.0F;
  return (manner.queued ? with_queues : without) * static_cast<float>(waste);
}

/// Lowers the last trajectory's acceleration effort, as far as it still holds among the others.
void smooth_newcomer(const fast::Problem& problem, std::vector<fast::Trajectory>& paths) {
  const int newcomer = problem.size() - 1;
  fast::Scene scene;
  for (const fast::Trajectory& path : paths) scene.paths.push_back(&path);
  const fast::Group group = {problem, scene, {&newcomer, 1}};
  for (const float weight : {1e-2F, 2e-3F}) {  // s³: the light one gets what the heavy one overshot
    fast::Trajectory smoother = paths.back();
    fast::optimise(group, {&smoother, 1}, {.most_steps = 8, .least_gain = 0.005F, .effort_weight = weight});
    if (!fast::optimise(group, {&smoother, 1}, {.most_steps = 8}).holds) continue;
    if (fast::effort_of(smoother) < fast::effort_of(paths.back())) paths.back() = std::move(smoother);
  }
}

}  // namespace

float Admitter::external_toll(const ControlZone& zone, const fast::Agent& agent, TrajectoryLibrary::Entry& way) const {
  constexpr float per_metre = 3.0F;  // over that of overlap now, since the later vehicles pass it on in turn
  const float flow = external_.flow();
  if (flow == 0) return 0.0F;
  if (!way.external_cost) way.external_cost = external_.per_flow(zone.problem(), agent, *way.path);
  return per_metre * flow * way.external_cost.value_or(0.0F);
}

/// Keeps the entries that are quickest, smoothest and least in the way, now and later.
void Admitter::shortlist(const ControlZone& zone, TrajectoryLibrary& library) {
  constexpr double usual_places = 4.0;
  constexpr double most_places = 32.0;
  constexpr float per_metre = 1.5F;  // of overlap
  const auto places = static_cast<std::size_t>(std::clamp(usual_places * effort_, 1.0, most_places));
  for (int delay = 0; delay < library.delays(); ++delay) {
    const fast::Agent agent = library.agent(delay);
    const std::optional<double> waste = zone.exit_waste(library.exit_gate(), agent);
    if (!waste) continue;
    for (TrajectoryLibrary::Entry& way : library.entries(delay)) {
      const float to_beat =
          candidates_.size() < places ? std::numeric_limits<float>::infinity() : candidates_.back().score;
      const float price = price_of(*way.path, way.effort, manner_);
      float toll = exit_toll(*waste, manner_);
      if (!(price + toll < to_beat)) continue;
      toll += external_toll(zone, agent, way);
      float score = price + toll;
      // The latest to enter are the likeliest to be in the way. Roots, since a deep overlap is hardly harder to undo.
      for (auto other = zone.paths().rbegin(); other != zone.paths().rend() && score < to_beat; ++other) {
        score += per_metre * std::sqrt(fast::pair_violation(zone.problem(), *way.path, *other).cost);
      }
      if (!(score < to_beat)) continue;
      candidates_.insert(std::ranges::upper_bound(candidates_, score, {}, &Candidate::score),
                         {&library, delay, toll, way.path.get(), score});
      if (candidates_.size() > places) candidates_.pop_back();
    }
  }
}

Admitter::Trial Admitter::fit_alone(const ControlZone& zone, const Candidate& candidate) const {
  Trial trial = {candidate, std::make_shared<fast::Problem>(zone.problem()), *candidate.way};
  const int newcomer = trial.problem->size();
  trial.problem->agents.push_back(candidate.library->agent(candidate.delay));
  fast::Scene scene;
  for (const fast::Trajectory& path : zone.paths()) scene.paths.push_back(&path);
  constexpr float cost_of_repair = 0.2F;  // for needing one at all
  constexpr float per_metre_left = 5.0F;
  trial.violation =
      fast::optimise({*trial.problem, scene, {&newcomer, 1}}, {&trial.path, 1}, {.most_steps = 6, .least_gain = 0.1F});
  const float doubt = trial.violation.holds ? 0.0F : cost_of_repair + per_metre_left * std::sqrt(trial.violation.cost);
  trial.candidate.score = price_of(trial.path, fast::effort_of(trial.path), manner_) + candidate.toll + doubt;
  return trial;
}

std::optional<Admission> Admitter::fit_together(const ControlZone& zone, const Trial& trial) const {
  Admission admission = {trial.candidate.library, trial.problem->agents.back(), zone.paths()};
  admission.paths.push_back(trial.path);
  if (trial.violation.holds) {
    if (manner_.gentle) smooth_newcomer(*trial.problem, admission.paths);
    return admission;
  }
  const auto may_move = [&](int vehicle) {
    if (vehicle == std::ssize(zone.paths())) return true;  // the newcomer
    return zone.paths()[vehicle].steps() > zone.history() && (manner_.may_revise || zone.is_held(vehicle));
  };
  if (!ease_in(*trial.problem, may_move, effort_, admission.paths)) return std::nullopt;
  return admission;
}

std::optional<Admission> Admitter::search(const ControlZone& zone, std::span<TrajectoryLibrary* const> libraries,
                                          Manner manner) {
  manner_ = manner;
  candidates_.clear();
  for (TrajectoryLibrary* library : libraries) shortlist(zone, *library);
  std::vector<Trial> trials(candidates_.size());
  parallel_for(trials.size(), [&](std::size_t i) { trials[i] = fit_alone(zone, candidates_[i]); });
  std::ranges::stable_sort(trials, {}, [](const Trial& trial) { return trial.candidate.score; });
  constexpr float hopeless = 40.0F;  // m²
  bool repaired = false;             // one try is enough, since the next search is only a few steps away
  for (const Trial& trial : trials) {
    if (!trial.violation.holds && (trial.violation.cost > hopeless || std::exchange(repaired, true))) continue;
    std::optional<Admission> admission = fit_together(zone, trial);
    if (!admission) continue;
    const bool novel = !same_controls(admission->paths.back(), *trial.candidate.way);
    if (novel) trial.candidate.library->remember(trial.candidate.delay, admission->paths.back());
    return admission;
  }
  return std::nullopt;
}

}  // namespace lanefree::lane_free
