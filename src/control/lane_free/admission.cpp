#include "control/lane_free/admission.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "base/parallel.hpp"
#include "control/lane_free/easing.hpp"
#include "plan/fast/smoothing.hpp"

namespace lanefree::lane_free {
namespace {

/// What a way costs by itself, in the metres of overlap that it is worth.
float price_of(const fast::Trajectory& path, double exit_waste, float effort, Manner manner) {
  constexpr float per_second = 1.0F;
  // In heavy traffic the exits are the scarcest thing, unless plans inside cannot make room.
  const float per_wasted_second = manner.may_revise ? 5.0F : 1.0F;
  const float per_effort = manner.gentle ? 0.2F : 0.01F;  // for each m²/s³
  return per_second * static_cast<float>(path.steps()) * path.step() +
         per_wasted_second * static_cast<float>(exit_waste) + per_effort * effort;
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

Admitter::Admitter(std::uint64_t seed, double effort)
    : effort_(effort), random_(seed), repairer_(random_.next(), [] { return false; }) {}

/// Keeps the entries that are quickest, smoothest and least in the way.
void Admitter::shortlist(const ControlZone& zone, TrajectoryLibrary& library) {
  constexpr double usual_places = 4.0;
  constexpr double most_places = 32.0;
  const auto places = static_cast<std::size_t>(std::clamp(usual_places * effort_, 1.0, most_places));
  for (int delay = 0; delay < library.delays(); ++delay) {
    const std::optional<double> waste = zone.exit_waste(library.exit_gate(), library.agent(delay));
    if (!waste) continue;
    for (const TrajectoryLibrary::Entry& way : library.entries(delay)) {
      const float to_beat =
          candidates_.size() < places ? std::numeric_limits<float>::infinity() : candidates_.back().score;
      float score = price_of(*way.path, *waste, way.effort, manner_);
      // The latest to enter are the likeliest to be in the way. Roots, since a deep overlap is hardly harder to undo.
      for (auto other = zone.paths().rbegin(); other != zone.paths().rend() && score < to_beat; ++other) {
        score += std::sqrt(fast::pair_violation(zone.problem(), *way.path, *other).cost);
      }
      if (!(score < to_beat)) continue;
      candidates_.insert(std::ranges::upper_bound(candidates_, score, {}, &Candidate::score),
                         {&library, delay, *waste, way.path.get(), score});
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
  constexpr float cost_of_repair = 0.2F;  // m, for needing one at all
  constexpr float per_metre_left = 2.0F;
  trial.violation =
      fast::optimise({*trial.problem, scene, {&newcomer, 1}}, {&trial.path, 1}, {.most_steps = 8, .least_gain = 0.1F});
  const float doubt = trial.violation.holds ? 0.0F : cost_of_repair + per_metre_left * std::sqrt(trial.violation.cost);
  trial.candidate.score = price_of(trial.path, candidate.exit_waste, fast::effort_of(trial.path), manner_) + doubt;
  return trial;
}

std::optional<Admission> Admitter::fit_together(const ControlZone& zone, const Trial& trial) {
  Admission admission = {trial.candidate.library, trial.problem->agents.back(), zone.paths()};
  admission.paths.push_back(trial.path);
  if (trial.violation.holds) {
    if (manner_.gentle) smooth_newcomer(*trial.problem, admission.paths);
    return admission;
  }
  if (!manner_.may_revise) {
    if (ease_in(zone, *trial.problem, admission.paths)) return admission;
    return std::nullopt;
  }
  fast::Traffic traffic(trial.problem, admission.paths, false);
  constexpr double patience = 30;  // units of work: about two rounds of easing and one of bold moves
  repairer_.forget();
  if (!repairer_.repair(traffic, std::llround(patience * effort_))) return std::nullopt;
  for (int vehicle = 0; vehicle < traffic.size(); ++vehicle) admission.paths[vehicle] = traffic.path(vehicle);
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
  constexpr float hopeless = 10.0F;  // m²
  bool repaired = false;             // one try is enough, since the next search is only two steps away
  for (const Trial& trial : trials) {
    if (!trial.violation.holds && (trial.violation.cost > hopeless || std::exchange(repaired, true))) continue;
    std::optional<Admission> admission = fit_together(zone, trial);
    if (!admission) continue;
    const bool novel = !(admission->paths.back() == *trial.candidate.way);
    if (novel) trial.candidate.library->remember(trial.candidate.delay, admission->paths.back());
    return admission;
  }
  return std::nullopt;
}

}  // namespace lanefree::lane_free
