#include "study/flow/capacity_search.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numeric>

#include "ceiling/flow_ceiling.hpp"
#include "results/statistics.hpp"
#include "study/flow/growth.hpp"
#include "study/flow/streams.hpp"

namespace lanefree::flow {
namespace {

/// A demand to look for, by the growth of the worst queues there.
struct Stage {
  double least = 0.0;
  double aim = 0.0;
  double most = 0.0;
  RunSize size;
  int tries = 0;
  double share_done = 0.0;  ///< of the search, as the stage begins
  double share_after_pilots = 0.0;
  bool record = false;

  bool holds(double growth) const { return growth >= least && growth <= most; }
};

constexpr Stage homing_stage{0.07, 0.25, 0.45, {250.0, 60.0, 400.0}, 8, 0.0};
constexpr Stage far_stage{0.18, 0.25, 0.38, {650.0, 90.0, 600.0}, 6, 0.15, 0.3};
constexpr Stage near_stage{0.03, 0.07, 0.115, {1100.0, 150.0, 900.0}, 7, 0.45, 0.72, true};

constexpr Stage rough_homing_stage{0.07, 0.25, 0.6, {150.0, 30.0, 300.0}, 8, 0.1};
constexpr Stage rough_stage{0.05, 0.12, 0.3, {500.0, 75.0, 500.0}, 3, 0.4, 0.4, true};

/// The replications that try a demand, before the rest are spent on it.
constexpr int pilots = 2;

struct Reading {
  double scale = 0.0;
  double growth = 0.0;
};

struct Level {
  Reading reading;
  RunSet runs;
};

/// The readings nearest to a stage's band, on each side.
struct Bracket {
  std::optional<Reading> under;
  std::optional<Reading> over;
};

/// Where the growth would be `aim`, if the worst lanes went on serving what they serve.
double scale_for(Reading from, double aim) {
  constexpr double calm = 0.04;
  constexpr double calm_step = 1.5;
  if (from.growth < calm && aim > 2 * calm) return from.scale * calm_step;
  return from.scale * std::max((1 - from.growth) / (1 - aim), 0.5);
}

double next_scale(const Bracket& bracket, Reading last, double aim) {
  if (!bracket.under || !bracket.over) return scale_for(last, aim);
  const Reading under = *bracket.under;
  const Reading over = *bracket.over;
  // Growth is flat below capacity, so a straight line falls short: go at least half-way.
  return std::lerp(under.scale, over.scale, std::clamp((aim - under.growth) / (over.growth - under.growth), 0.5, 0.8));
}

class Search {
 public:
  Search(Runner& runner, const RunLength& length, const StepListener& on_step)
      : runner_(runner), length_(length), on_step_(on_step), pilots_(std::min(pilots, runner.options().replications)) {}

  void use_pilots(int runs) { pilots_ = runs; }

  /// The first level whose pilots are in the stage's band, or else the last one tried. It has no runs if none counted.
  Level settle(const Stage& stage, double scale, Bracket& bracket) {
    Level level;
    for (int attempt = 0; attempt < stage.tries; ++attempt) {
      level = {.reading = {scale}};
      extend(level, stage, 0, pilots_);
      const double found = level.reading.growth;
      if (level.runs.empty() || stage.holds(found)) break;
      (found < stage.least ? bracket.under : bracket.over) = level.reading;
      scale = next_scale(bracket, level.reading, stage.aim);
    }
    return level;
  }

  /// A level with every replication. Where runs differ widely the pilots can mislead, and whole levels are then tried.
  Level measure(const Stage& stage, Reading from, Bracket& bracket) {
    constexpr int retries = 2;
    const int replications = runner_.options().replications;
    const Bracket known = bracket;
    Level level = settle(stage, scale_for(from, stage.aim), bracket);
    const bool settled = stage.holds(level.reading.growth);
    extend(level, stage, pilots, replications);
    for (int retry = 0; retry <= retries && !level.runs.empty(); ++retry) {
      const double found = level.reading.growth;
      if (found >= 0.8 * stage.least && found <= 1.3 * stage.most) break;
      if (settled && retry == 0) bracket = known;
      (found < stage.least ? bracket.under : bracket.over) = level.reading;
      if (retry == retries) break;
      level = {.reading = {next_scale(bracket, level.reading, stage.aim)}};
      extend(level, stage, 0, replications);
    }
    return level;
  }

  /// Runs that show the critical groups more plainly than those to come. They must outlive the search.
  void learn_from(const RunSet& runs) { evidence_.push_back(&runs); }

 private:
  void extend(Level& level, const Stage& stage, int first, int end) {
    const Site& site = runner_.site();
    const double scale = level.reading.scale;
    on_step_(fmt::format("trying {:.0f} veh/h", scale * site.volume),
             first == 0 ? stage.share_done : stage.share_after_pilots);
    RunSpec spec{RunSpec::Arrivals::rush, scale, first, runner_.window(stage.size, scale * site.volume, length_)};
    spec.window.start = std::max(spec.window.start, 1.5 * rush_length(site, scale));
    std::vector<RunSpec> specs;
    for (; spec.replication < end; ++spec.replication) {
      spec.record = stage.record && spec.replication == 0;
      specs.push_back(spec);
    }
    std::ranges::move(runner_.run(specs), std::back_inserter(level.runs));
    if (level.runs.empty()) return;
    std::vector<const RunSet*> evidence = evidence_;
    evidence.push_back(&level.runs);
    level.reading.growth = growth(site, level.runs, critical_groups(site, evidence));
  }

  Runner& runner_;
  RunLength length_;
  const StepListener& on_step_;
  int pilots_;
  std::vector<const RunSet*> evidence_;
};

/// Follows the line through two levels' unserved demand down to none. The interval is Student's, on how far each
/// replication alone moves that point.
void extrapolate(const Site& site, CapacityFinding& finding) {
  constexpr double least_slope = 0.3;  // it is 1 where the worst lanes serve the same at any overload
  const auto unserved = [&](const auto& runs, double scale) { return scale * growth(site, runs, finding.critical); };
  const double near = finding.near.front().spec.scale;
  const double far = finding.far.front().spec.scale;
  const double near_mean = unserved(finding.near, near);
  const double far_mean = unserved(finding.far, far);
  const double slope = std::max((far_mean - near_mean) / (far - near), least_slope);
  const double root = near - near_mean / slope;
  const double lever = (near - root) / (far - near);
  std::vector<double> roots;
  for (const Run& one : finding.near) {
    for (const Run& other : finding.far) {
      if (one.spec.replication != other.spec.replication) continue;
      const double shift = (1 + lever) * (unserved(one, near) - near_mean) - lever * (unserved(other, far) - far_mean);
      roots.push_back(root - shift / slope);
    }
  }
  finding.scale = root;
  if (roots.size() < 2) return;
  const Interval spread = mean_interval(roots);
  const double reach = (spread.high - spread.low) / 2;
  finding.interval = Interval{std::max(root - reach, 0.0), root + reach};
  const auto count = static_cast<double>(roots.size());
  const double mean = std::midpoint(spread.low, spread.high);
  double squares = 0.0;
  for (const double one : roots) squares += (one - mean) * (one - mean);
  finding.error = std::sqrt(squares / (count * (count - 1))) / root;
}

/// For growth that leaps, as where gridlock sets in, or that is too erratic to follow.
void fall_back_on(const Bracket& bracket, Reading near, CapacityFinding& finding) {
  finding.scale.reset();
  finding.interval.reset();
  finding.error = 0.0;
  finding.note = "the runs gave no steady growth of the queues";
  const Reading kept_up = bracket.under.value_or(near);
  if (!bracket.over || kept_up.growth > far_stage.most) return;
  finding.scale = kept_up.scale * (1 - std::max(kept_up.growth, 0.0));
  finding.note = fmt::format(
      "the queues' growth did not rise steadily with the demand, so the capacity is rough and has no interval: it is "
      "what the worst lanes kept up where the queues grew by {:.0f}% of their traffic",
      100 * std::max(kept_up.growth, 0.0));
}

}  // namespace

CapacityFinding search_for_capacity(Runner& runner, const RunLength& length, std::optional<double> earlier_scale,
                                    const StepListener& on_step) {
  const Site& site = runner.site();
  CapacityFinding rejected{.note = "none of the runs at one demand counts", .length = length};
  Search search(runner, length, on_step);
  Bracket bracket;
  const double guess =
      earlier_scale ? *earlier_scale / (1 - homing_stage.aim) : runner.traits().first_guess * site.lanes / site.volume;
  const Level home = search.settle(homing_stage, guess, bracket);
  if (home.runs.empty()) return rejected;
  Level far = search.measure(far_stage, home.reading, bracket = {});
  if (far.runs.empty()) return rejected;
  if (far.reading.growth > near_stage.most) bracket.over = far.reading;
  if (bracket.under && bracket.under->growth >= near_stage.least) bracket.under.reset();
  search.learn_from(far.runs);
  Level near = search.measure(near_stage, far.reading, bracket);
  if (near.runs.empty()) return rejected;

  CapacityFinding finding{.critical = critical_groups(site, {&near.runs, &far.runs}),
                          .near = std::move(near.runs),
                          .far = std::move(far.runs),
                          .length = length};
  const bool on_a_line = near.reading.scale < far.reading.scale && near.reading.growth > near_stage.least / 3 &&
                         near.reading.growth < far.reading.growth;
  if (on_a_line) extrapolate(site, finding);
  if (finding.scale.value_or(0.0) <= 0.0) fall_back_on(bracket, near.reading, finding);
  return finding;
}

CapacityFinding rough_capacity(Runner& runner, const StepListener& on_step) {
  constexpr double least_growth = 0.02;  // with less, the worst lanes may not be full
  const Site& site = runner.site();
  const RunLength length{FlowOptions().duration, runner.options().warm_up};
  CapacityFinding finding{.note = "none of the runs at one demand counts", .length = length};
  double guess = runner.traits().first_guess * site.lanes;
  if (runner.traits().settles_quickly()) {  // a guess by the lane is far too high where some lanes have little traffic
    if (const auto most = ceiling::flow_ceiling(site.scenario, Family::lane_free)) guess = std::min(guess, most->flow);
  }
  Search search(runner, length, on_step);
  Bracket bracket;
  const Level home = search.settle(rough_homing_stage, guess / site.volume, bracket);
  if (home.runs.empty()) return finding;
  // Cycles and gaps make growth noisier, and in one run the unluckiest lanes would pass for the worst.
  search.use_pilots(runner.traits().settles_quickly() ? 1 : 3);
  Level level = search.settle(rough_stage, scale_for(home.reading, rough_stage.aim), bracket = {});
  if (level.runs.empty()) return finding;
  finding.critical = critical_groups(site, {&level.runs});
  finding.near = std::move(level.runs);
  finding.note = "a few short runs gave no steady growth of the queues";
  const Reading found = level.reading.growth >= least_growth ? level.reading : bracket.over.value_or(level.reading);
  if (found.growth < least_growth || found.growth > rough_homing_stage.most) return finding;
  finding.scale = found.scale * (1 - found.growth);
  finding.note.clear();
  return finding;
}

}  // namespace lanefree::flow
