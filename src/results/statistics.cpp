#include "results/statistics.hpp"

#include <algorithm>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>
#include <numeric>

namespace lanefree {
namespace {

double mean_of(const std::vector<double>& samples) {
  return std::accumulate(samples.begin(), samples.end(), 0.0) / samples.size();
}

double per_hour(int vehicles, double seconds) { return 3600.0 * vehicles / seconds; }

}  // namespace

Interval mean_interval(const std::vector<double>& samples) {
  const double mean = mean_of(samples);
  const double freedom = samples.size() - 1.0;
  double squares = 0.0;
  for (const double sample : samples) squares += (sample - mean) * (sample - mean);
  const double reach =
      quantile(boost::math::students_t(freedom), 0.975) * std::sqrt(squares / freedom / samples.size());
  return {mean - reach, mean + reach};
}

BatchResult figures_of_runs(Runs runs, double least_time) {
  std::vector<double> finished;
  for (const auto& time : runs.crossing_times) {
    if (time) finished.push_back(*time);
  }
  BatchResult figures;
  if (2 * finished.size() > runs.crossing_times.size()) figures.crossing_time = mean_of(finished);
  if (figures.crossing_time && finished.size() > 1) {
    Interval interval = mean_interval(finished);
    interval.low = std::max(interval.low, std::min(least_time, *figures.crossing_time));
    runs.crossing_time_interval = interval;
  }
  figures.runs = std::move(runs);
  return figures;
}

void RunTotals::add(const BatchResult& figures) {
  if (!figures.runs) return;
  runs += figures.runs->crossing_times.size();
  gridlocks += figures.runs->gridlocks();
  collisions += figures.runs->collisions;
}

void RunTotals::add(const std::vector<BatchResult>& points) {
  for (const BatchResult& figures : points) add(figures);
}

std::map<std::string, double> highest_capacities(const std::vector<SweepPoint>& points) {
  std::map<std::string, double> highest;
  for (const SweepPoint& point : points) {
    for (const ControlResult& control : point.controls) {
      if (const auto capacity = control.capacity()) highest[control.name] = std::max(highest[control.name], *capacity);
    }
  }
  return highest;
}

std::optional<double> normalised_capacity(const ControlResult& control, const std::map<std::string, double>& highest) {
  const std::optional<double> capacity = control.capacity();
  return capacity ? std::optional(*capacity / highest.at(control.name)) : std::nullopt;
}

int Runs::gridlocks() const { return std::ranges::count(crossing_times, std::optional<double>()); }

std::optional<double> BatchResult::throughput() const {
  if (!crossing_time) return std::nullopt;
  return per_hour(vehicles, *crossing_time);
}

std::optional<Interval> BatchResult::throughput_interval() const {
  if (!runs || !runs->crossing_time_interval) return std::nullopt;
  const Interval times = *runs->crossing_time_interval;
  return Interval{per_hour(vehicles, times.high), per_hour(vehicles, times.low)};
}

std::optional<double> ControlResult::capacity() const { return at_capacity ? at_capacity->throughput() : std::nullopt; }

}  // namespace lanefree
