#include "signal/calibration.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "lanefree/error.hpp"
#include "model/gates.hpp"

namespace lanefree::signals {
namespace {

struct Trial {
  double time_gap = 0.0;  ///< s
  double headway = 0.0;   ///< s
};

/// Headways grow with the time gap, nearly in a line, so false position takes few steps.
template <class Try>
Trial nearest_trial(double headway, Trial low, Trial high, const Try& attempt) {
  constexpr double near_enough = 0.002;  // of the headway
  constexpr int most_trials = 10;
  const auto miss = [&](const Trial& trial) { return std::abs(trial.headway - headway); };
  Trial best = std::ranges::min(low, high, {}, miss);
  for (int trials = 0; trials < most_trials && miss(best) > near_enough * headway; ++trials) {
    const double share = (headway - low.headway) / (high.headway - low.headway);
    const Trial trial = attempt(std::lerp(low.time_gap, high.time_gap, share));
    (trial.headway < headway ? low : high) = trial;
    best = std::ranges::min(best, trial, {}, miss);
  }
  return best;
}

/// m/s: the mean of the limits on the legs that traffic comes from.
double approach_speed(const Scenario& scenario) {
  const Road road(scenario.intersection);
  double sum = 0.0;
  double lanes = 0.0;
  for (const Leg& leg : road.legs()) {
    sum += leg.lanes_in * road_speed(scenario, leg, VehicleType());
    lanes += leg.lanes_in;
  }
  return sum / lanes;
}

/// The time gap at which usual drivers in usual cars discharge at the manual's base saturation flow, on a plain road
/// with the scenario's speed. So the scenario's own vehicles, drivers and turns still move the flow from there.
double base_time_gap(SaturationMeter& meter, const Scenario& scenario, bool at_road_speed) {
  constexpr double base_headway = 3600 / 1900.0;  // s
  constexpr double shortest_gap = 0.8;            // s; a slow street carries less, rather than have closer drivers
  constexpr double longest_gap = 1.6;
  Scenario plain{.signals = {.step = scenario.signals.step}};
  if (at_road_speed) plain.demand.speed = approach_speed(scenario);
  const auto attempt = [&](double time_gap) {
    return Trial{time_gap, meter.discharge(plain, {.driver = {time_gap}, .at_road_speed = at_road_speed}).headway};
  };
  const Trial low = attempt(shortest_gap);
  if (low.headway >= base_headway) return shortest_gap;
  return nearest_trial(base_headway, low, attempt(longest_gap), attempt).time_gap;
}

}  // namespace

const VehicleType& standard_type(const Scenario& scenario) {
  const auto car = scenario.types.find("car");
  return (car != scenario.types.end() ? car : scenario.types.begin())->second;
}

Driver calibrated_driver(SaturationMeter& meter, const Scenario& scenario, RoadUserKind drivers, bool at_road_speed) {
  const bool automated = drivers == RoadUserKind::automated;
  Driver driver = within_margin(scenario, automated ? scenario.drivers.automated : scenario.drivers.human);
  if (driver.saturation_flow == 0) {
    if (driver.time_gap == 0) driver.time_gap = base_time_gap(meter, scenario, at_road_speed);
    return driver;
  }
  const auto attempt = [&](double time_gap) {
    Queue queue{.type = standard_type(scenario), .driver = driver, .at_road_speed = at_road_speed};
    queue.driver.time_gap = time_gap;
    return Trial{time_gap, meter.discharge(scenario, queue).headway};
  };
  const auto refuse = [&](std::string_view bound, const Trial& trial, std::string_view remedy) {
    throw InputError(
        fmt::format("drivers.{}.saturation_flow: {} veh/h/lane cannot be reached. The {} is {:.0f}, with a time gap of "
                    "{:.2f} s. {}",
                    automated ? "automated" : "human", driver.saturation_flow, bound, 3600 / trial.headway,
                    trial.time_gap, remedy));
  };
  constexpr double shortest_gap = 0.1;  // s, the range of the setting
  constexpr double longest_gap = 10.0;
  const double headway = 3600 / driver.saturation_flow;
  const Trial low = attempt(std::max(shortest_gap, scenario.signals.step));
  if (low.headway > headway) {
    refuse("most", low,
           "For more, lower start_delay, imperfection or standstill_gap, or raise the speed or acceleration.");
  }
  // A headway is the time gap and more, so this is long enough if any is.
  const Trial high = attempt(std::min(1.2 * headway, longest_gap));
  if (high.headway < headway) refuse("least", high, "Set it to 0 to use time_gap as it is.");
  const Trial best = nearest_trial(headway, low, high, attempt);
  constexpr double tolerance = 0.01;
  if (std::abs(best.headway - headway) > tolerance * headway) refuse("nearest", best, "Try a shorter signals.step.");
  driver.time_gap = best.time_gap;
  return driver;
}

std::vector<double> time_gap_scales(SaturationMeter& meter, const Scenario& scenario, const Junction& junction,
                                    RoadUserKind drivers) {
  std::vector<double> scales(junction.links.size(), 1.0);
  const Driver& given = scenario.drivers.human;
  if (drivers == RoadUserKind::automated || (given.time_gap > 0 && given.saturation_flow == 0)) return scales;
  constexpr std::array equivalents = {1.0, 1.18, 1.05};  // through cars, by Rank
  constexpr double least_scale = 0.6;                    // so a very tight turn stays slower than the manual's
  const Queue queue{.type = standard_type(scenario),
                    .driver = calibrated_driver(meter, scenario, drivers, true),
                    .at_road_speed = true};
  const double through = meter.discharge(scenario, queue).headway;
  for (int link = 0; link < std::ssize(scales); ++link) {
    const Rank rank = junction.geometry.links[link].rank;
    if (rank == Rank::through) continue;
    const auto headway_at = [&](double scale) {
      Queue turning = queue;
      turning.link = link;
      turning.driver.time_gap *= scale;
      return meter.discharge(scenario, turning).headway;
    };
    const double wanted = equivalents.at(static_cast<int>(rank)) * through;
    const double longest = headway_at(1.0);
    if (longest <= wanted) continue;
    const double shortest = headway_at(least_scale);
    scales[link] =
        shortest >= wanted ? least_scale : std::lerp(least_scale, 1.0, (wanted - shortest) / (longest - shortest));
  }
  return scales;
}

}  // namespace lanefree::signals
