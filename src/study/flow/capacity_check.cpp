#include "study/flow/capacity_check.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <optional>
#include <span>

#include "study/flow/growth.hpp"
#include "study/flow/manual.hpp"
#include "study/flow/streams.hpp"

namespace lanefree::flow {
namespace {

/// How far from the capacity the runs are, as shares of it. Nearer than the least, growth is too like none to tell.
constexpr double least_margin = 0.06;
constexpr double most_margin = 0.15;

constexpr RunSize check_size{1200.0, 180.0, 1800.0};

/// A side is not judged on fewer of the critical groups' vehicles: one long wait would pass for a trend.
constexpr double least_vehicles = 100.0;

enum class Side { under, over };

/// The interval's own reach. A search shorter than the default gets no such allowance: it is lengthened instead.
double check_margin(const CapacityFinding& finding, double scale) {
  if (!finding.interval || finding.length.duration < FlowOptions().duration) return least_margin;
  return std::clamp(finding.interval->high / scale - 1, least_margin, most_margin);
}

/// s that the critical movements wait from one green to the next; 0 without a signal.
double critical_cycle(const CapacityFinding& finding) {
  double cycle = 0.0;
  for (const LaneGroup& group : finding.critical) {
    for (const int movement : group.movements) {
      cycle = std::max(cycle, mean_timing(finding.near, movement).value_or(MovementTiming()).cycle);
    }
  }
  return cycle;
}

/// No shorter than the search's own runs. Queues under a signal take longest to settle, so those warm up the most.
Window check_window(const Runner& runner, const CapacityFinding& finding, double scale) {
  constexpr double least_cycles = 12.0;
  constexpr double longest_for_cycles = 7200.0;  // s
  const FlowOptions defaults;
  const Window searched = finding.near.front().spec.window;
  const Window usual = runner.window(check_size, scale * runner.site().volume, {defaults.duration, defaults.warm_up});
  const double length =
      std::max({usual.length, searched.length, std::min(least_cycles * critical_cycle(finding), longest_for_cycles)});
  const double settling = length * (runner.traits().settles_quickly() ? 0.25 : 0.5);
  return {std::max({settling, searched.start, 1.5 * rush_length(runner.site(), scale)}), length};
}

/// The fastest growth that chance does not explain in a single group, or else that of the critical groups together.
/// They were chosen beforehand, so they may be held to fewer standard errors.
GrowthEstimate worst_growth(const Site& site, const RunSet& runs, const std::vector<LaneGroup>& critical) {
  GrowthEstimate worst = estimate_growth(site, runs, critical);
  for (const LaneGroup& group : site.groups) {
    const GrowthEstimate own = estimate_growth(site, runs, {group});
    if (own.less(sure_errors) > std::max(steady_growth, worst.less(sure_errors))) worst = own;
  }
  return worst;
}

/// Whether the growth is what it should be on that side; none while more runs could tell. One run never fails a
/// capacity, and doubt that is left at the end favours it.
std::optional<bool> verdict_on(Side side, const GrowthEstimate& growth, int runs, int most_runs) {
  const bool last = runs >= most_runs;
  if (side == Side::over) {
    if (growth.less(last ? 0.0 : 1.0) > steady_growth) return true;
    if (last || (runs > 1 && growth.less(-sure_errors) < steady_growth)) return false;
  } else {
    if (growth.less(last ? 2.0 : 0.5) <= steady_growth) return true;
    if (last || (runs > 2 && growth.less(sure_errors) > steady_growth)) return false;
  }
  return std::nullopt;
}

/// The runs on one side of the capacity so far.
struct SideTrial {
  Side side = Side::under;
  double scale = 0.0;
  RunSet runs;
  std::optional<bool> verdict;
};

/// Gives each side that is still in doubt the replications from `first` up to `end`, all at once to fill the cores.
void run_doubtful(Runner& runner, std::span<SideTrial> trials, const Window& window, int first, int end) {
  std::vector<RunSpec> specs;
  for (const SideTrial& trial : trials) {
    for (int replication = first; replication < end && !trial.verdict; ++replication) {
      specs.push_back({RunSpec::Arrivals::rush, trial.scale, replication, window});
    }
  }
  for (Run& run : runner.run(specs)) {
    std::ranges::find(trials, run.spec.scale, &SideTrial::scale)->runs.push_back(std::move(run));
  }
}

}  // namespace

CapacityCheck check_capacity(Runner& runner, const CapacityFinding& finding, const StepListener& on_step) {
  const Site& site = runner.site();
  const double scale = finding.scale.value();
  const double margin = check_margin(finding, scale);
  const Window window = check_window(runner, finding, scale);
  const int unseen = runner.options().replications;
  const int most_runs = runner.traits().settles_quickly() ? 4 : 8;
  double critical_vehicles = 0.0;  // in one run
  for (const LaneGroup& group : finding.critical) critical_vehicles += scale * group.volume * window.length / 3600;
  CapacityCheck check{finding.length.duration, scale * site.volume, window.length};
  std::array trials = {SideTrial{Side::over, (1 + margin) * scale}, SideTrial{Side::under, (1 - margin) * scale}};
  const auto failed = [](const SideTrial& trial) { return trial.verdict == false; };
  for (int runs = 1; runs <= most_runs && std::ranges::none_of(trials, failed); runs *= 2) {
    on_step(fmt::format("checking {:.0f} veh/h", check.estimate), 1 - 1.0 / runs);
    run_doubtful(runner, trials, window, unseen + runs / 2, unseen + runs);
    for (SideTrial& trial : trials) {
      CheckRuns& found = trial.side == Side::over ? check.over : check.under;
      found.offered = trial.scale * site.volume;
      if (trial.verdict || trial.runs.empty()) continue;
      const GrowthEstimate growth = worst_growth(site, trial.runs, finding.critical);
      if (runs == most_runs || runs * critical_vehicles >= least_vehicles) {
        trial.verdict = verdict_on(trial.side, growth, runs, most_runs);
      }
      found = {found.offered, growth.value, static_cast<int>(trial.runs.size()), trial.verdict.value_or(false)};
    }
  }
  return check;
}

}  // namespace lanefree::flow
