// Solves the published program, and then refines its solution in rounds until the margins hold between the nodes too. A
// refining round differs from the published program in these ways:
// - One direction s must part two bodies at both ends of a span of time, and the margin grows by as much as their paths
//   bow towards each other inside it. Spans are halved where bodies come close, and left out where they stay far apart.
// - Nodes are added where yaw rate, sideslip or lateral acceleration nears or passes its limit.
// - ‖s‖ = 1, and the objective's small term is the distance from the last round's controls and positions.
// Once a plan holds, each further round may move a node by up to 1 m east and north, until one gains under 0.02%. If
// the published program leads to no plan, or is too large, the rounds start from the guess. Given a plan to start from,
// they start from its tracks, on their own time grids; a vehicle whose track is absent, malformed or ends 10 m or more
// from its goal takes the guess.

#include "plan/dual/dual_planner.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/interrupt.hpp"
#include "base/stopwatch.hpp"
#include "lanefree/error.hpp"
#include "plan/dual/draft.hpp"
#include "plan/dual/grid.hpp"
#include "plan/dual/ipopt_run.hpp"
#include "plan/dual/transcription.hpp"
#include "plan/offer.hpp"
#include "verify/warm_start.hpp"

namespace lanefree::dual {
namespace {

constexpr int most_rounds = 30;   // of repair, and again of polish
constexpr int most_failures = 3;  // of Ipopt, likewise

// Past this, one iteration takes so long that Ipopt is deaf to the time limit and to Ctrl-C.
constexpr int most_separations = 20000;

/// What one run of Ipopt led to.
struct Round {
  Plan draft;
  bool converged = false;
  bool holds = false;
  std::string outcome;  ///< as a sentence
};

std::string fault_sentence(const Verdict& verdict) {
  const auto clips = [](const Fault& fault) {
    return fault.kind == Fault::Kind::vehicle_gap || fault.kind == Fault::Kind::road_gap;
  };
  const auto clip = std::ranges::find_if(verdict.faults, clips);
  const Fault& shown = clip != verdict.faults.end() ? *clip : verdict.faults.front();
  const char* what = clips(shown)                       ? "vehicles clip between nodes"
                     : shown.kind == Fault::Kind::limit ? "limits are broken between nodes"
                                                        : "the plan does not hold";
  const std::size_t count = verdict.faults.size();
  return fmt::format("{} ({} fault{}, such as: {})", what, count, count == 1 ? "" : "s", shown.message);
}

class Search {
 public:
  Search(const Scenario& scenario, const PlanOptions& options) : scene_(scenario), options_(options) {}

  PlanSummary run() {
    std::optional<Plan> draft = warm_draft();
    if (draft) improve(*draft);
    if (!summary_.plan && !must_stop()) {
      if (draft) note("The starting plan led to no plan that holds; starting again from a plain guess.");
      start_from_guess();
    }
    throw_if_interrupted();
    if (summary_.hit_time_limit) {
      note(summary_.plan ? "The time limit cut the search short." : "The time limit came before any plan held.");
    } else if (!summary_.plan) {
      note(fmt::format("No plan found, which does not prove that none exists. In the last round {}.", last_outcome_));
    }
    if (summary_.plan) drive_states(*summary_.plan);
    summary_.seconds = clock_.seconds();
    return summary_;
  }

 private:
  bool must_stop() {
    if (options_.time_limit && clock_.seconds() >= *options_.time_limit) summary_.hit_time_limit = true;
    return summary_.hit_time_limit || interrupt_requested();
  }

  void tell(const std::string& news) const {
    if (options_.on_progress) options_.on_progress(news);
  }

  void note(const std::string& sentence) {
    summary_.notes.push_back(sentence);
    tell(sentence);
  }

  /// A draft's states are the program's variables; a plan's are what its controls lead to.
  void drive_states(Plan& plan) const {
    for (int i = 0; i < scene_.vehicles; ++i) {
      Track& track = plan.vehicles[i];
      track.states = drive(scene_.dynamics[i], start_state(scene_.scenario.vehicles[i]), track, track.times);
    }
  }

  std::optional<Plan> warm_draft() {
    if (!options_.warm_start) return std::nullopt;
    const Plan matched = usable_tracks(scene_.scenario, *options_.warm_start);
    const auto missing = std::ranges::count_if(matched.vehicles, [](const Track& t) { return t.times.empty(); });
    if (missing == 0) {
      const Verdict verdict = offer_plan(scene_.scenario, matched, clock_, summary_);
      if (!verdict.ok) note(fmt::format("The starting plan needs repair: {}.", verdict.faults.front().message));
    } else {
      note(fmt::format("The starting plan has no usable track for {} of {} vehicles; those start from a plain guess.",
                       missing, scene_.vehicles));
    }
    if (missing == scene_.vehicles) return std::nullopt;
    return completed_draft(scene_, matched, options_.intervals);
  }

  Round solve_round(const Plan& draft, const Grid& grid, Aim aim, Start start) {
    const Transcription transcription(scene_, draft, grid, aim);
    const Solution solution = run_ipopt(transcription.program(), start, [this] { return must_stop(); });
    throw_if_interrupted();
    Round round{transcription.draft_at(solution.x), solution.converged};
    const Verdict verdict = offer_plan(scene_.scenario, round.draft, clock_, summary_);
    round.holds = verdict.ok;
    round.outcome = fmt::format("Ipopt {} after {} iterations", solution.ending, solution.iterations);
    if (round.holds) {
      round.outcome += fmt::format(" at {:.4f} s, and the plan holds", round.draft.crossing_time);
    } else if (round.converged) {
      round.outcome += fmt::format(" at {:.4f} s, but {}", round.draft.crossing_time, fault_sentence(verdict));
    }
    last_outcome_ = round.outcome;
    ++rounds_;
    const bool refuted = round.converged && !round.holds;
    const std::string where = aim.refining ? fmt::format("In round {}", rounds_)
                                           : fmt::format("On the published grid of {} intervals", options_.intervals);
    const std::string news =
        fmt::format("{} ({} variables), {}.{}", where, solution.x.size(), round.outcome, refuted ? " Refining." : "");
    tell(news);
    if (!aim.refining || (refuted && !told_of_faults_)) summary_.notes.push_back(news);
    told_of_faults_ = told_of_faults_ || refuted;
    return round;
  }

  /// Refines the published program's solution or, where that leads nowhere, the guess itself.
  void start_from_guess() {
    const Plan guess = plain_draft(scene_, options_.intervals);
    const double pairs = scene_.vehicles * (static_cast<double>(scene_.bodies.size()) - (scene_.vehicles + 1) / 2.0);
    if (const double count = pairs * (options_.intervals - 1); count > most_separations) {
      note(
          fmt::format("The published program would have {:.0f} sets of distance constraints, and {} is the most; "
                      "only bodies that come near are kept apart.",
                      count, most_separations));
    } else {
      tell(fmt::format("Solving the published program on {} intervals.", options_.intervals));
      const Round round = solve_round(guess, published_grid(scene_, guess, options_.intervals), {}, Start::guess);
      if (round.converged || round.holds) improve(round.draft);
      if (summary_.plan || must_stop()) return;
      note("The published program led to no plan that holds; refining the plain guess instead.");
    }
    improve(guess);
  }

  void improve(Plan draft) {
    Refiner refiner(scene_, draft.crossing_time, options_.intervals);
    if (!summary_.plan) repair(refiner, draft);
    if (summary_.plan) polish(refiner);
  }

  /// Refines until a plan holds. The nodes move freely, as the draft may be far from any plan.
  void repair(Refiner& refiner, Plan& draft) {
    constexpr double reach = 4.0;  // m
    double precision = 0.1;        // m
    for (int i = 0, failures = 0; i < most_rounds && failures < most_failures && !must_stop(); ++i) {
      const Grid grid = refiner.fit(draft, reach, precision);
      Round round = solve_round(draft, grid, {.refining = true}, grid.overlapping ? Start::rough : Start::close);
      if (round.holds) return;
      if (!round.converged) ++failures;
      if (!grid.overlapping) precision /= 2;
      draft = std::move(round.draft);
    }
  }

  /// Shortens the best plan by moves too small to bring far bodies together, until they gain next to nothing.
  void polish(Refiner& refiner) {
    constexpr double most_freedom = 1.0;  // m
    constexpr double precision = 0.01;    // m
    constexpr double least_gain = 2e-4;   // of the crossing time
    const auto best_draft = [&] { return completed_draft(scene_, *summary_.plan, options_.intervals); };
    Plan draft = best_draft();
    double freedom = most_freedom;
    for (int i = 0, failures = 0; i < most_rounds && failures < most_failures; ++i) {
      const double worth_having = summary_.plan->crossing_time * (1 - least_gain);
      if (worth_having < time_bound(scene_.scenario) || must_stop()) return;
      const Grid grid = refiner.fit(draft, 2.5 * freedom + 0.25, precision);
      Round round = solve_round(draft, grid, {.refining = true, .freedom = freedom}, Start::close);
      if (round.converged && round.draft.crossing_time > worth_having) return;
      if (!round.converged) ++failures;
      freedom = round.holds ? std::min(2 * freedom, most_freedom) : std::max(freedom / 2, most_freedom / 8);
      draft = round.converged ? std::move(round.draft) : best_draft();
    }
    if (!must_stop()) note(fmt::format("Polishing ended before it settled. In the last round {}.", last_outcome_));
  }

  Stopwatch clock_;
  Scene scene_;
  const PlanOptions& options_;
  PlanSummary summary_;
  int rounds_ = 0;
  bool told_of_faults_ = false;
  std::string last_outcome_;
};

void refuse_setting(const std::string& key, double value, std::string_view off) {
  throw InputError(
      fmt::format("{} = {}: the dual solver is the published formulation, which has no such constraint; "
                  "use the fast solver, or set it to {}",
                  key, value, off));
}

}  // namespace

PlanSummary solve(const Scenario& scenario, const PlanOptions& options) {
  if (scenario.safety.time_gap > 0) refuse_setting("safety.time_gap", scenario.safety.time_gap, "0");
  for (const Vehicle& vehicle : scenario.vehicles) {
    const double jerk = scenario.types.at(vehicle.type).max_jerk;
    if (std::isfinite(jerk)) refuse_setting("types." + vehicle.type + ".max_jerk", jerk, "inf");
  }
  return Search(scenario, options).run();
}

}  // namespace lanefree::dual
