#include "study/flow/checked_capacity.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "study/flow/capacity_check.hpp"

namespace lanefree::flow {
namespace {

/// The given length, and then at least one longer. Planned runs are dear and have no cycle, so they stop sooner.
std::vector<RunLength> search_lengths(const Runner& runner) {
  const double usual = FlowOptions().duration;
  const double longest = (runner.traits().settles_quickly() ? 2 : 4) * usual;
  std::vector<RunLength> lengths = {runner.given_length()};
  while (lengths.size() < 2 || lengths.back().duration < longest) {
    const double last = lengths.back().duration;
    const double duration = last < usual ? usual * (last > usual / 2 ? 2 : 1) : 2 * last;
    lengths.push_back({duration, std::max(runner.given_length().warm_up, duration / 3)});
  }
  return lengths;
}

std::string disagreement(const CapacityCheck& check) {
  // A check ends when one side fails, perhaps with the other still in doubt.
  const bool too_high = !check.under.agrees && (check.over.agrees || check.over.growth > steady_growth);
  const CheckRuns& side = too_high ? check.under : check.over;
  const std::string found = side.runs == 0 ? "no run counts"
                            : too_high     ? "a queue kept growing"
                                           : "no queue kept growing";
  return fmt::format("the search gave {:.0f} veh/h, but at {:.0f} veh/h {}", check.estimate, side.offered, found);
}

/// Why an estimate is too loose to be worth checking; empty if it is not. That comes where the critical lanes carry few
/// vehicles and serve them by chance. Beyond the default duration only a far looser one is worth still longer runs.
std::string looseness(const CapacityFinding& finding, double volume) {
  const double most_error = finding.length.duration > FlowOptions().duration ? 0.12 : 0.06;
  if (finding.error <= most_error) return "";
  return fmt::format("the search gave {:.0f} veh/h, but with a standard error of {:.0f}%",
                     finding.scale.value() * volume, 100 * finding.error);
}

/// The replications' spread cannot show an error that they share, such as that of queues which had not yet settled.
/// A search shorter than the default is trusted no further than its check went.
void widen_interval(CapacityFinding& finding, const CapacityCheck& check) {
  constexpr double least_reach = 0.03;
  if (!finding.interval || !finding.scale) return;
  const bool is_short = finding.length.duration < FlowOptions().duration;
  const double reach = is_short ? check.over.offered / check.estimate - 1 : least_reach;
  finding.interval->low = std::min(finding.interval->low, *finding.scale * (1 - reach));
  finding.interval->high = std::max(finding.interval->high, *finding.scale * (1 + reach));
}

CheckedCapacity unchecked(CapacityFinding finding) {
  CheckedCapacity result{.finding = std::move(finding)};
  result.withheld = result.finding.note;
  if (!result.withheld.empty()) result.notes.push_back("no capacity is given: " + result.withheld);
  return result;
}

}  // namespace

CheckedCapacity find_capacity(Runner& runner, const StepListener& on_step) {
  if (runner.options().quick) return unchecked(rough_capacity(runner, on_step));
  constexpr double search_share = 0.8;
  CheckedCapacity result;
  CapacityFinding& finding = result.finding;
  std::string first_failure;
  std::string failure;
  double spent = 0.0;  // s, the durations of the searches that failed
  for (const RunLength& length : search_lengths(runner)) {
    const bool again = !failure.empty();
    const auto share_of_all = [&](double share) {
      return (spent + share * length.duration) / (spent + length.duration);
    };
    finding = search_for_capacity(runner, length, finding.scale, [&](const std::string& step, double share) {
      on_step(again ? step + ", in longer runs" : step, share_of_all(search_share * share));
    });
    failure = finding.note;
    if (finding.near.empty()) break;  // longer runs would be rejected too
    if (finding.scale) failure = looseness(finding, runner.site().volume);
    if (failure.empty()) {
      result.checks.push_back(check_capacity(runner, finding, [&](const std::string& step, double share) {
        on_step(step, share_of_all(std::lerp(search_share, 1.0, share)));
      }));
      failure = result.checks.back().passed() ? "" : disagreement(result.checks.back());
    }
    if (failure.empty()) break;
    if (!again) first_failure = failure;
    spent += length.duration;
  }
  if (!failure.empty()) {
    finding.scale.reset();
    finding.interval.reset();
    const bool lengthened = !first_failure.empty();
    result.withheld =
        lengthened ? fmt::format("even at a duration of {:g} s, {}", finding.length.duration, failure) : failure;
    result.notes.push_back("no capacity is given: " + result.withheld);
    return result;
  }
  widen_interval(finding, result.checks.back());
  if (!first_failure.empty()) {
    result.notes.push_back(
        fmt::format("at first {}; the capacity is from longer runs, as for a duration of {:g} s, and passed its check",
                    first_failure, finding.length.duration));
  }
  if (!finding.note.empty()) result.notes.push_back(finding.note);
  return result;
}

}  // namespace lanefree::flow
