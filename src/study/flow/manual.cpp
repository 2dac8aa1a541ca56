#include "study/flow/manual.hpp"

#include <algorithm>
#include <cmath>

namespace lanefree::flow {

std::optional<MovementTiming> mean_timing(const RunSet& runs, int movement) {
  if (runs.empty() || runs.front().outcome.timings.empty()) return std::nullopt;
  const auto mean = [&](double MovementTiming::*figure) {
    double sum = 0.0;
    for (const Run& run : runs) sum += run.outcome.timings.at(movement).*figure;
    return sum / static_cast<double>(runs.size());
  };
  MovementTiming timing = runs.front().outcome.timings.at(movement);
  timing.cycle = mean(&MovementTiming::cycle);
  timing.effective_green = mean(&MovementTiming::effective_green);
  timing.saturation_flow = mean(&MovementTiming::saturation_flow);
  return timing;
}

std::optional<double> through_saturation_flow(const Site& site, const RunSet& runs) {
  double volume = 0.0;
  double weighted = 0.0;
  for (int movement = 0; movement < std::ssize(site.rates); ++movement) {
    const std::optional<MovementTiming> timing = mean_timing(runs, movement);
    if (!timing || site.road.movements()[movement].turn != Turn::through) continue;
    volume += site.rates[movement];
    weighted += site.rates[movement] * timing->saturation_flow;
  }
  return volume > 0.0 ? std::optional(weighted / volume) : std::nullopt;
}

std::optional<double> manual_capacity(const MovementTiming& timing) {
  const double served = timing.lanes * timing.saturation_flow * timing.effective_green;
  if (!timing.manual_applies || timing.cycle <= 0.0 || served <= 0.0) return std::nullopt;
  return served / timing.cycle;
}

std::optional<double> manual_delay(const MovementTiming& timing, double volume, double period) {
  constexpr double k = 0.5;  // for random arrivals at an isolated signal, where I is 1
  const std::optional<double> capacity = manual_capacity(timing);
  if (!capacity) return std::nullopt;
  const double x = volume / *capacity;
  const double green = timing.effective_green / timing.cycle;
  const double hours = period / 3600;
  const double uniform =
      green < 1 ? 0.5 * timing.cycle * (1 - green) * (1 - green) / (1 - std::min(1.0, x) * green) : 0;
  return uniform + 900 * hours * (x - 1 + std::sqrt((x - 1) * (x - 1) + 8 * k * x / (*capacity * hours)));
}

}  // namespace lanefree::flow
