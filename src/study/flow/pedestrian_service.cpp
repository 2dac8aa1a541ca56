#include "study/flow/pedestrian_service.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "study/flow/ride.hpp"

namespace lanefree::flow {
namespace {

std::string pedestrian_level(double mean_delay, bool stop_sign) {
  // s of mean delay at which levels A to E end, in the Highway Capacity Manual (2000), chapter 18.
  constexpr std::array signal_ends = {10.0, 20.0, 30.0, 40.0, 60.0};
  constexpr std::array stop_sign_ends = {5.0, 10.0, 20.0, 30.0, 45.0};
  const auto& ends = stop_sign ? stop_sign_ends : signal_ends;
  return std::string(1, "ABCDEF"[std::ranges::lower_bound(ends, mean_delay) - ends.begin()]);
}

}  // namespace

PedestrianService measure_pedestrians(const Site& site, const RunSet& runs, bool stop_sign, std::optional<int> leg) {
  PedestrianService service{.leg = leg ? site.road.legs()[*leg].name : ""};
  for (const Crosswalk& crosswalk : crosswalks(site.scenario, site.road)) {
    if (!leg || crosswalk.leg == *leg) service.volume += crosswalk.volume;
  }
  std::vector<double> delays;
  int set_off = 0;
  double seconds = 0.0;
  for (const Run& run : runs) {
    const Window& window = run.spec.window;
    seconds += window.length;
    for (std::size_t k = 0; k < run.people.size(); ++k) {
      const Pedestrian& person = run.people[k];
      if (leg && person.leg != *leg) continue;
      const std::optional<double> start = k < run.outcome.walks.size() ? run.outcome.walks[k].entered : std::nullopt;
      set_off += start && window.holds(*start) ? 1 : 0;
      if (!window.holds(person.time)) continue;
      delays.push_back(std::max(start.value_or(run.spec.duration()) - person.time, 0.0));
      service.delay_is_lower_bound |= !start;
    }
  }
  service.served = 3600 * set_off / seconds;
  if (delays.empty()) return service;
  const double mean = std::accumulate(delays.begin(), delays.end(), 0.0) / static_cast<double>(delays.size());
  const Distribution spread = distribution_of(std::move(delays));
  service.mean_delay = mean;
  service.delay_95 = spread.percentile_95;
  service.longest_delay = spread.most;
  service.level_of_service = pedestrian_level(mean, stop_sign);
  return service;
}

bool ignores_pedestrians(const RunSet& runs) {
  return std::ranges::any_of(runs, [](const Run& run) { return !run.people.empty(); }) &&
         std::ranges::all_of(runs, [](const Run& run) { return run.outcome.walks.empty(); });
}

}  // namespace lanefree::flow
