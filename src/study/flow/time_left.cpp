#include "study/flow/time_left.hpp"

#include <algorithm>
#include <map>

namespace lanefree::flow {
namespace {

/// Seconds for each unit of cost, among the controls of one kind or of all.
std::optional<double> pace_of(const std::vector<ControlWork>& controls, std::optional<WorkKind> kind) {
  constexpr double least_share = 0.08;  // the first steps are unlike the rest
  double seconds = 0.0;
  double cost = 0.0;
  for (const ControlWork& work : controls) {
    if (work.cost == 0 || work.share_done < least_share || (kind && work.kind != kind)) continue;
    seconds += work.seconds;
    cost += work.cost * work.share_done;
  }
  return cost > 0 ? std::optional(seconds / cost) : std::nullopt;
}

double own_seconds_left(const ControlWork& work, double pace) {
  constexpr double trusted_share = 0.1;  // at which its own pace counts as much as its kind's
  constexpr double least_left = 0.3;     // of the estimate, however long the present step has overrun
  if (work.cost == 0) return 0.0;
  const double whole = (work.seconds + trusted_share * work.cost * pace) / (work.share_done + trusted_share);
  const double left = whole * (1 - work.share_done);
  return std::max(left - work.seconds_since, least_left * left);
}

}  // namespace

std::optional<double> seconds_left(const std::vector<ControlWork>& controls, int threads, int most_each) {
  const std::optional<double> overall = pace_of(controls, std::nullopt);
  if (!overall) return std::nullopt;
  std::map<int, double> chains;
  double all = 0.0;
  double longest = 0.0;
  for (const ControlWork& work : controls) {
    const double left = own_seconds_left(work, pace_of(controls, work.kind).value_or(*overall));
    all += left;
    longest = std::max(longest, chains[work.chain] += left);
  }
  return std::max(all / threads, longest / std::min(threads, most_each));
}

}  // namespace lanefree::flow
