// Selection in three rounds, with common random numbers within each. Every design on the shortlist has one trial. The
// best two have their splits and cycles tuned. The best of many trials is partly just the luckiest, so the finalists
// then meet on fresh arrivals.
#include "control/best_signal/search.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "base/set_up_steps.hpp"
#include "control/best_signal/screening.hpp"

namespace lanefree::best_signal {
namespace {

struct Entrant {
  Design design;
  Trial trial;

  /// A fault rules a new design out. The junction as given is what the other signals run, faults and all.
  double merit() const { return trial.has_fault && !design.is_given ? 0.0 : trial.scale; }
};

/// A movement whose queue grows faster than the mean gets that much more weight, as far as the trial can tell.
Design with_shifted_splits(Design design, const std::vector<Growth>& growths) {
  constexpr double usual_variance = 0.01;  // of true growths, which a noisy one is shrunk by
  double added = 0.0;
  double volume = 0.0;
  for (const Growth& growth : growths) {
    added += growth.share * growth.volume;
    volume += growth.volume;
  }
  design.weights.resize(growths.size(), 1.0);
  for (std::size_t movement = 0; movement < growths.size(); ++movement) {
    const double trust = usual_variance / (usual_variance + growths[movement].variance);
    design.weights[movement] *= std::exp(trust * (growths[movement].share - added / volume));
  }
  return design;
}

class Selection {
 public:
  Selection(const Traffic& traffic, const Trials& trials, double scale)
      : traffic_(traffic), trials_(trials), scale_(scale) {}

  Entrant tried(Design design, const std::vector<int>& streams) const {
    Trial trial = trials_.run(design, scale_, streams);
    design.scale = trial.scale;
    return {std::move(design), std::move(trial)};
  }

  void expect(double scale) { scale_ = scale; }

  /// Tries the design until the demand is only a little more than it carries.
  Entrant homed_on(const Design& design) {
    constexpr int most_tries = 3;
    constexpr double near_enough = 0.08;
    Entrant entrant = tried(design, {0});
    for (int tries = 1; tries < most_tries && std::abs(entrant.trial.scale / scale_ - 1) > near_enough; ++tries) {
      scale_ = entrant.trial.scale;
      entrant = tried(design, {0});
    }
    return entrant;
  }

  /// Webster's own cycle leaps about near saturation, so it is first pinned to what the trial ran.
  Entrant with_best_cycle(Entrant entrant, bool finely) const {
    constexpr double coarse_step = 1.4;
    constexpr double fine_step = 1.15;
    const SignalSettings settings = entrant.design.scenario.signals;
    const double shortest =
        timing_plan(signalised(entrant.design.scenario), traffic_, scale_, with_cycle(settings, 0)).cycle;
    const double cycle = cycle_within(entrant.trial.cycle, shortest, settings);
    entrant.design.cycle = cycle;
    if (cycle < longest_cycle(settings)) entrant = tried(entrant.design, {0});
    tune_cycle(entrant, coarse_step, shortest);
    if (finely) tune_cycle(entrant, fine_step, shortest);
    return entrant;
  }

  Entrant with_best_splits(Entrant entrant) const {
    constexpr int most_steps = 2;
    for (int step = 0; step < most_steps; ++step) {
      if (!improves(entrant, with_shifted_splits(entrant.design, entrant.trial.growths))) break;
    }
    return entrant;
  }

 private:
  /// The minimum greens and clearances need `shortest`, whatever the settings.
  static double cycle_within(double cycle, double shortest, const SignalSettings& settings) {
    return std::max(std::min(std::round(cycle), longest_cycle(settings)), shortest);
  }

  bool improves(Entrant& best, const Design& design) const {
    Entrant entrant = tried(design, {0});
    if (entrant.merit() <= best.merit()) return false;
    best = std::move(entrant);
    return true;
  }

  /// Goes on in the first direction that gains.
  void tune_cycle(Entrant& best, double step, double shortest) const {
    const auto gains = [&](double factor) {
      constexpr double least_change = 2.0;  // s
      Design design = best.design;
      const double now = design.cycle.value_or(shortest);
      const double cycle = cycle_within(now * factor, shortest, design.scenario.signals);
      design.cycle = cycle;
      return std::abs(cycle - now) >= least_change && improves(best, design);
    };
    for (const double factor : {step, 1 / step}) {
      if (!gains(factor)) continue;
      while (gains(factor)) continue;
      return;
    }
  }

  const Traffic& traffic_;
  const Trials& trials_;
  double scale_;  ///< the multiple of the demand that a good design carries
};

Design under_max_pressure(const Design& design) {
  return {.scenario = design.scenario, .policy = SignalPolicy::max_pressure, .is_given = design.is_given};
}

/// The best few, without those far behind the leader.
std::vector<Entrant> leaders(std::vector<Entrant> entrants, std::size_t most) {
  constexpr double least_share = 0.9;  // tuning and luck together seldom make up more
  std::ranges::stable_sort(entrants, std::greater{}, &Entrant::merit);
  const double least = least_share * entrants.front().merit();
  std::erase_if(entrants, [&](const Entrant& entrant) { return entrant.merit() < least; });
  entrants.resize(std::min(entrants.size(), most));
  return entrants;
}

constexpr double light_effort = 0.25;

/// How much of the search is done. Designs are the last to go: the formulas overrate protected turns, and a design with
/// permitted ones may win only once its cycle is tuned.
struct Thoroughness {
  explicit Thoroughness(double effort)
      : designs(effort >= light_effort ? std::numeric_limits<std::size_t>::max() : 2),
        tuned(effort >= light_effort ? 2 : 1),
        refines(effort >= 2 * light_effort) {}

  std::size_t designs;  ///< that get a trial, besides the junction as given
  std::size_t tuned;
  bool refines;  ///< tunes finely, shifts the splits and holds a final
};

/// Roughly, the share of the search's time before each round.
constexpr double trials_begin = 0.1;
constexpr double homed = 0.25;  // the first design has found the demand to try the others at
constexpr double tuning_begins = 0.5;
constexpr double final_begins = 0.8;

/// The finalists from tuning the best of the entrants.
std::vector<Entrant> tuned(const Selection& selection, const std::vector<Entrant>& entrants,
                           const Thoroughness& thoroughness) {
  std::vector<Entrant> finalists;
  for (const Entrant& entrant : leaders(entrants, thoroughness.tuned)) {
    const bool is_leader = finalists.empty();
    SetUpSteps::report("tuning a design", is_leader ? tuning_begins : std::midpoint(tuning_begins, final_begins));
    if (is_leader && !entrant.design.is_given) {
      finalists.push_back(selection.tried(under_max_pressure(entrant.design), {0}));
    }
    const Entrant timed = selection.with_best_cycle(entrant, thoroughness.refines);
    finalists.push_back(thoroughness.refines ? selection.with_best_splits(timed) : timed);
    // Splits are the easiest to fit to one run's luck.
    if (is_leader && !finalists.back().design.weights.empty()) finalists.push_back(timed);
  }
  return leaders(finalists, 3);
}

}  // namespace

double search_effort(const FlowOptions& options) {
  return options.effort * (options.find_capacity && !options.quick ? 1.0 : light_effort);
}

Design best_design(const Scenario& scenario, const Trials& trials, double effort) {
  const Thoroughness thoroughness(effort);
  SetUpSteps::report("screening designs", 0.0);
  const Traffic traffic = trials.traffic_on(scenario);
  DesignSpace space(scenario, traffic);
  const std::vector<Screened> screened = shortlist(space);
  Selection selection(traffic, trials, screened.front().scale);
  std::vector<Entrant> entrants;
  std::vector<Entrant> given;
  for (std::size_t rank = 0; rank < screened.size(); ++rank) {
    constexpr double least_promise = 0.92;  // the formulas often overrate a design, and seldom underrate it by more
    const Screened& one = screened[rank];
    const double best = entrants.empty() ? 0.0 : std::ranges::max_element(entrants, {}, &Entrant::merit)->merit();
    if (!one.is_given && (rank >= thoroughness.designs || one.scale < least_promise * best)) continue;
    const double share = static_cast<double>(rank) / static_cast<double>(screened.size());
    SetUpSteps::report("trying a design", entrants.empty() ? trials_begin : std::lerp(homed, tuning_begins, share));
    const Design design{.scenario = on_intersection(scenario, one.intersection), .is_given = one.is_given};
    entrants.push_back(entrants.empty() ? selection.homed_on(design) : selection.tried(design, {0}));
    if (!one.is_given) continue;
    given.push_back(entrants.back());
    given.push_back(selection.tried(under_max_pressure(design), {0}));
  }

  const Entrant fallback = *std::ranges::max_element(given, {}, &Entrant::merit);
  std::vector<Entrant> finalists = tuned(selection, entrants, thoroughness);
  finalists.push_back(fallback);
  finalists = leaders(finalists, finalists.size());
  if (finalists.size() == 1 || !thoroughness.refines) return finalists.front().design;

  SetUpSteps::report("comparing the best designs", final_begins);
  selection.expect(finalists.back().trial.scale);  // the leader's is the likeliest to be too high
  for (Entrant& finalist : finalists) finalist = selection.tried(finalist.design, {1, 2});
  const Entrant& winner = *std::ranges::max_element(finalists, {}, &Entrant::merit);
  return winner.merit() > 0 ? winner.design : fallback.design;
}

}  // namespace lanefree::best_signal
