#include "study/flow/service.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "results/statistics.hpp"

namespace lanefree::flow {
namespace {

/// By nearest rank, of one or more values.
double percentile(std::vector<double> values, double share) {
  const auto rank = static_cast<std::ptrdiff_t>(std::ceil(share * static_cast<double>(values.size()))) - 1;
  std::nth_element(values.begin(), values.begin() + rank, values.end());
  return values[rank];
}

double average(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

/// What one run's window holds.
struct Sample {
  std::vector<double> delays;  ///< s, of the vehicles that were due to leave in it
  std::vector<double> queues;  ///< vehicles overdue, at each second
  int left = 0;
  bool cut_short = false;
};

Sample sample_of(const Site& site, const Run& run, const std::vector<int>& movements) {
  const Window& window = run.spec.window;
  const double seconds = std::ceil(window.length);
  const auto next_second = [&](double time) {
    return static_cast<std::size_t>(std::clamp(std::ceil(time - window.start), 0.0, seconds));
  };
  Sample sample;
  std::vector<double> changes(static_cast<std::size_t>(seconds) + 1);
  for (std::size_t k = 0; k < run.arrivals.size(); ++k) {
    if (!movements.empty() && std::ranges::count(movements, run.arrivals[k].movement) == 0) continue;
    const std::optional<double> left = run.outcome.passages[k].left;
    const double due = site.due(run.arrivals[k]);
    const double gone = std::max(left.value_or(run.spec.duration()), due);
    changes[next_second(due)] += 1;
    changes[next_second(gone)] -= 1;
    sample.left += left && window.holds(*left) ? 1 : 0;
    if (!window.holds(due)) continue;
    sample.delays.push_back(gone - due);
    sample.cut_short |= !left;
  }
  std::partial_sum(changes.begin(), changes.end() - 1, std::back_inserter(sample.queues));
  return sample;
}

double hours_measured(const RunSet& runs) {
  return static_cast<double>(runs.size()) * runs.front().spec.window.length / 3600;
}

}  // namespace

Service measure_service(const Site& site, const RunSet& runs, const std::vector<int>& movements) {
  double volume = movements.empty() ? site.volume : 0.0;
  for (const int movement : movements) volume += site.rates[movement];
  Service service{.volume = runs.front().spec.scale * volume};
  Sample all;
  std::vector<double> run_means;
  for (const Run& run : runs) {
    const Sample sample = sample_of(site, run, movements);
    all.delays.insert(all.delays.end(), sample.delays.begin(), sample.delays.end());
    all.queues.insert(all.queues.end(), sample.queues.begin(), sample.queues.end());
    all.left += sample.left;
    service.delay_is_lower_bound |= sample.cut_short;
    if (!sample.delays.empty()) run_means.push_back(average(sample.delays));
  }
  service.served = all.left / hours_measured(runs);
  service.queue_95 = percentile(all.queues, 0.95);
  if (all.delays.empty()) return service;
  const double mean = average(all.delays);
  service.mean_delay = mean;
  service.delay_95 = percentile(all.delays, 0.95);
  if (run_means.size() > 1) {
    const Interval spread = mean_interval(run_means);
    const double reach = (spread.high - spread.low) / 2;
    service.mean_delay_interval = Interval{std::max(mean - reach, 0.0), mean + reach};
  }
  return service;
}

void rate_by_delay(Service& service, std::optional<double> capacity, bool stop_sign) {
  // s of mean delay at which levels A to E end, in the Highway Capacity Manual.
  constexpr std::array signal_ends = {10.0, 20.0, 35.0, 55.0, 80.0};
  constexpr std::array stop_sign_ends = {10.0, 15.0, 25.0, 35.0, 50.0};
  service.capacity = capacity;
  if (capacity && *capacity > 0.0) service.volume_to_capacity = service.volume / *capacity;
  if (!service.mean_delay) return;
  const auto& ends = stop_sign ? stop_sign_ends : signal_ends;
  service.level_of_service =
      std::string(1, "ABCDEF"[std::ranges::lower_bound(ends, *service.mean_delay) - ends.begin()]);
}

void rate_in_lane_group(Service& service, std::optional<double> capacity, bool stop_sign) {
  rate_by_delay(service, capacity, stop_sign);
  if (capacity && service.volume > *capacity) service.level_of_service = "F";
}

FlowPoint measure_point(const Site& site, const RunSet& runs) {
  const Service service = measure_service(site, runs);
  FlowPoint point{.served = service.served, .runs = static_cast<int>(runs.size())};
  for (const Run& run : runs) {
    const auto measured = [&](const Arrival& arrival) { return run.spec.window.holds(site.due(arrival)); };
    point.offered += static_cast<double>(std::ranges::count_if(run.arrivals, measured));
  }
  point.offered /= hours_measured(runs);
  if (runs.front().spec.arrivals == RunSpec::Arrivals::natural) {
    point.mean_delay = service.mean_delay;
    point.delay_is_lower_bound = service.delay_is_lower_bound;
  }
  return point;
}

std::optional<FlowTiming> measure_timing(const Site& site, const RunSet& runs) {
  std::vector<double> latencies;
  double simulated = 0.0;
  double wall = 0.0;
  for (const Run& run : runs) {
    latencies.insert(latencies.end(), run.outcome.latencies.begin(), run.outcome.latencies.end());
    simulated += run.spec.duration();
    wall += run.outcome.wall_seconds;
  }
  if (latencies.empty()) return std::nullopt;
  return FlowTiming{runs.front().spec.scale * site.volume, simulated / wall, percentile(latencies, 0.5),
                    percentile(latencies, 0.99), percentile(latencies, 1.0)};
}

}  // namespace lanefree::flow
