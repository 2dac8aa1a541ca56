#include "study/flow/runner.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/interrupt.hpp"
#include "base/invariant.hpp"
#include "base/random.hpp"
#include "study/flow/ride.hpp"
#include "study/flow/streams.hpp"

namespace lanefree::flow {
namespace {

/// Each state is told by its own times, so a vehicle whose times cannot be true is in no state, or in two.
FlowTally whereabouts(const Run& run) {
  constexpr double rounding = 1e-6;  // s
  const double end = run.spec.duration();
  FlowTally count{.arrived = static_cast<int>(run.arrivals.size())};
  if (run.outcome.passages.size() != run.arrivals.size()) return count;
  for (std::size_t k = 0; k < run.arrivals.size(); ++k) {
    const auto [entered, left] = run.outcome.passages[k];
    const bool came_in = entered && *entered >= run.arrivals[k].time - rounding && *entered <= end;
    count.left += came_in && left && *left > *entered && *left <= end ? 1 : 0;
    count.inside += came_in && (!left || *left > end) ? 1 : 0;
    count.waiting += (entered ? *entered > end : !left) ? 1 : 0;
  }
  return count;
}

void add_driven(DrivenOutcome& all, const DrivenOutcome& run) {
  all.contacts += run.contacts;
  all.kerb_strikes += run.kerb_strikes;
  all.vehicles += run.vehicles;
  all.pedestrians += run.pedestrians;
  all.human_drivers += run.human_drivers;
  for (const auto least :
       {&DrivenOutcome::least_gap, &DrivenOutcome::least_pedestrian_gap, &DrivenOutcome::least_time_to_collision}) {
    if (const std::optional<double> own = run.*least) all.*least = std::min(*own, (all.*least).value_or(*own));
  }
  all.errors_along.insert(all.errors_along.end(), run.errors_along.begin(), run.errors_along.end());
  all.errors_across.insert(all.errors_across.end(), run.errors_across.begin(), run.errors_across.end());
}

}  // namespace

std::optional<Driven> Runner::driven() const {
  if (!driven_) return std::nullopt;
  const DrivenOutcome& all = *driven_;
  const auto spread_of = [](const std::vector<double>& errors) {
    return errors.empty() ? Distribution() : distribution_of(errors);
  };
  return Driven{all.vehicles,
                all.contacts,
                all.kerb_strikes,
                all.least_gap,
                spread_of(all.errors_along),
                spread_of(all.errors_across),
                all.pedestrians,
                all.human_drivers,
                all.least_pedestrian_gap,
                all.least_time_to_collision};
}

Window Runner::window(const RunSize& size, double offered, const RunLength& length) const {
  constexpr double shortest = 30.0;   // s, at any duration
  constexpr double longest = 2400.0;  // s, at the default one
  const bool plans = traits().settles_quickly();
  const double least = plans ? size.least_planned_seconds : size.least_simulated_seconds;
  const double share = std::clamp(3600.0 * size.vehicles / offered, least, longest) / FlowOptions().duration;
  return {length.warm_up * std::clamp(share, plans ? 1.0 / 3 : 1.0, 2.0), std::max(length.duration * share, shortest)};
}

std::uint64_t Runner::seed_of(int replication) const {
  Random seeds(options_.seed);
  for (int k = 0; k < replication; ++k) seeds.next();
  return seeds.next();
}

std::vector<Arrival> Runner::arrivals_of(const RunSpec& spec) const {
  const std::uint64_t seed = seed_of(spec.replication);
  if (spec.arrivals == RunSpec::Arrivals::rush) return rush_arrivals(site_, spec.scale, spec.duration(), seed);
  return make_arrivals(site_.scenario, site_.road, spec.scale, spec.duration(), seed);
}

bool Runner::admit(const Run& run) {
  const FlowTally count = whereabouts(run);
  std::string rejection = run.outcome.rejection;
  if (rejection.empty() && count.arrived != count.left + count.inside + count.waiting) {
    rejection = fmt::format("{} vehicles arrived, but {} left, {} were inside and {} waiting", count.arrived,
                            count.left, count.inside, count.waiting);
  }
  ++tally_.runs;
  if (!rejection.empty()) {
    if (tally_.rejected++ == 0) first_rejection_ = rejection;
    std::error_code ignored;
    if (!run.spec.plan.empty()) std::filesystem::remove(run.spec.plan, ignored);
    if (!run.spec.driven.empty()) std::filesystem::remove(run.spec.driven, ignored);
    return false;
  }
  tally_.gridlocks += run.outcome.gridlock ? 1 : 0;
  tally_.collisions += run.outcome.collisions;
  tally_.arrived += count.arrived;
  tally_.left += count.left;
  tally_.inside += count.inside;
  tally_.waiting += count.waiting;
  if (run.outcome.driven) add_driven(driven_ ? *driven_ : driven_.emplace(), *run.outcome.driven);
  return true;
}

RunSet Runner::run(const std::vector<RunSpec>& specs) {
  throw_if_interrupted();
  RunSet runs(specs.size());
  std::vector<Job> jobs;
  for (std::size_t k = 0; k < specs.size(); ++k) {
    const RunSpec& spec = specs[k];
    runs[k] = {spec, arrivals_of(spec)};
    runs[k].people = make_pedestrians(site_.scenario, site_.road, spec.duration(), seed_of(spec.replication));
    jobs.push_back({.request = {runs[k].arrivals, spec.duration(), seed_of(spec.replication), runs[k].people},
                    .warm_up = spec.window.start,
                    .record = spec.record,
                    .plan = spec.plan,
                    .volumes = site_.rates,
                    .measured = spec.window.length,
                    .trace_seconds = spec.trace_seconds,
                    .driven = spec.driven,
                    .breakdowns = spec.breakdowns});
    for (double& volume : jobs.back().volumes) volume *= spec.scale;
  }
  if (jobs.empty()) return {};
  std::vector<Outcome> outcomes = control_.run(jobs);
  LANEFREE_INVARIANT(outcomes.size() == jobs.size());
  RunSet admitted;
  for (std::size_t k = 0; k < runs.size(); ++k) {
    runs[k].outcome = std::move(outcomes.at(k));
    if (admit(runs[k])) admitted.push_back(std::move(runs[k]));
  }
  return admitted;
}

}  // namespace lanefree::flow
