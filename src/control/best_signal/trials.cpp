#include "control/best_signal/trials.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <numeric>
#include <utility>

#include "base/interrupt.hpp"
#include "base/random.hpp"
#include "signal/flow_control.hpp"

namespace lanefree::best_signal {
namespace {

constexpr double warm_up = 150.0;  // s, more than a cycle

/// Of a run, against the usual. A shorter one would have too few cycles.
constexpr double least_length = 0.6;
constexpr double most_length = 4.0;

/// Each movement brings its exact share in every block, at random times, so that a short run is not decided by luck.
std::vector<Arrival> balanced_arrivals(Scenario scenario, const Road& road, double scale, double duration,
                                       std::uint64_t seed) {
  constexpr double block = 150.0;  // s
  const bool at_random = std::exchange(scenario.demand.random_arrivals, false);
  std::vector<Arrival> arrivals = make_arrivals(scenario, road, scale, std::ceil(duration / block) * block, seed);
  Random random(~seed);
  for (Arrival& arrival : arrivals) {
    if (at_random) arrival.time = (std::floor(arrival.time / block) + random.uniform()) * block;
  }
  std::ranges::stable_sort(arrivals, {}, &Arrival::time);
  std::erase_if(arrivals, [&](const Arrival& arrival) { return arrival.time >= duration; });
  return arrivals;
}

/// veh/h that one vehicle stands for, by Hann's window, so that it matters little where in a cycle the run ends.
double rate_of_one(double time, double measured) {
  const double place = (time - warm_up) / measured;
  return place > 0 && place < 1 ? 2 * 3600 * std::pow(std::sin(std::numbers::pi * place), 2) / measured : 0.0;
}

}  // namespace

double critical_growth(std::vector<Growth> growths) {
  constexpr double errors = 1.5;  // standard ones, by which a growth is doubted
  std::erase_if(growths, [](const Growth& growth) { return growth.volume <= 0; });
  const auto at_least = [](const Growth& growth) { return growth.share - errors * std::sqrt(growth.variance); };
  std::ranges::stable_sort(growths, std::greater{}, at_least);
  Growth pooled;
  Growth surest = growths.front();
  for (const Growth& growth : growths) {
    const double own = growth.volume / (pooled.volume + growth.volume);
    pooled = {pooled.volume + growth.volume, std::lerp(pooled.share, growth.share, own),
              (1 - own) * (1 - own) * pooled.variance + own * own * growth.variance};
    surest = std::ranges::max(surest, pooled, {}, at_least);
  }
  return surest.share;
}

Trials::Trials(const Scenario& scenario, RoadUserKind drivers, std::shared_ptr<SharedSimulator> sumo,
               std::uint64_t seed, double effort)
    : scenario_(scenario),
      road_(scenario.intersection),
      volumes_(demand_rates(scenario, road_)),
      drivers_(drivers),
      sumo_(std::move(sumo)),
      seed_(Random(~seed).next()),
      length_(std::clamp(effort, least_length, most_length)) {}

Traffic Trials::traffic_on(const Scenario& layout) const {
  constexpr double crossing_time =
      3.5;  // s; with the drivers' gap, it is the critical headway that Webster's plan uses
  const Driver& driver = drivers_ == RoadUserKind::automated ? scenario_.drivers.automated : scenario_.drivers.human;
  Traffic traffic{.volumes = volumes_, .critical_headway = crossing_time + driver.junction_gap};
  const flow::Job empty{.request = {.duration = 1.0}, .volumes = volumes_};
  const auto outcomes = SimulatedControl(layout, sumo_, {.drivers = drivers_}, 0.0).run({empty});
  for (const MovementTiming& timing : outcomes.front().timings)
    traffic.headways.push_back(3600 / timing.saturation_flow);
  return traffic;
}

Trial Trials::run(const Design& design, double scale, const std::vector<int>& streams) const {
  constexpr double overload = 1.1;       // deeper, a turn that gives way would lose gaps that it has at capacity
  constexpr double least_growth = 0.04;  // with less, the design may not be full
  constexpr int most_raises = 8;
  double offered = overload * scale;
  Trial trial = run_once(design, offered, streams);
  for (int raises = 0; raises < most_raises && trial.scale > (1 - least_growth) * offered; ++raises) {
    offered *= overload;
    const double carried = trial.scale;
    trial = run_once(design, offered, streams);
    if (trial.scale > carried) continue;
    trial.scale = carried;
    break;
  }
  return trial;
}

Trial Trials::run_once(const Design& design, double offered, const std::vector<int>& streams) const {
  constexpr double vehicles = 1200.0;  // measured in a run, within these times
  constexpr double shortest = 600.0;   // s
  constexpr double longest = 1800.0;
  throw_if_interrupted();
  std::vector<double> volumes = volumes_;
  for (double& volume : volumes) volume *= offered;
  const double measured =
      length_ * std::clamp(3600 * vehicles / std::accumulate(volumes.begin(), volumes.end(), 0.0), shortest, longest);
  std::vector<std::vector<Arrival>> arrivals;
  std::vector<flow::Job> jobs;
  arrivals.reserve(streams.size());
  for (const int stream : streams) {
    const std::uint64_t seed = Random(seed_ + stream).next();
    arrivals.push_back(balanced_arrivals(scenario_, road_, offered, warm_up + measured, seed));
    jobs.push_back({.request = {arrivals.back(), warm_up + measured, seed}, .warm_up = warm_up, .volumes = volumes});
  }
  const std::vector<flow::Outcome> outcomes = run_at_capacity(design, jobs, drivers_, sumo_);

  Trial trial;
  for (const double volume : volumes) trial.growths.push_back({volume});
  for (std::size_t run = 0; run < jobs.size(); ++run) {
    trial.has_fault |= outcomes[run].gridlock || outcomes[run].collisions > 0;
    for (std::size_t index = 0; index < arrivals[run].size(); ++index) {
      const Arrival& arrival = arrivals[run][index];
      const double left = outcomes[run].passages[index].left.value_or(std::numeric_limits<double>::infinity());
      Growth& growth = trial.growths[arrival.movement];
      const double added = (rate_of_one(arrival.time, measured) - rate_of_one(left, measured)) /
                           (growth.volume * static_cast<double>(jobs.size()));
      growth.share += added;
      growth.variance += added * added;
    }
  }
  // A minor movement's phase may be skipped, but the busiest one's comes once in each cycle.
  trial.cycle = outcomes.front().timings.at(std::ranges::max_element(volumes) - volumes.begin()).cycle;
  constexpr double least_served = 0.05;  // so that even a gridlock leaves a demand to try next
  trial.scale = offered * std::max(1 - critical_growth(trial.growths), least_served);
  return trial;
}

}  // namespace lanefree::best_signal
