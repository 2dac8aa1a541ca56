#include "control/best_signal/formulas.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "model/connectors.hpp"
#include "model/gates.hpp"
#include "model/mix.hpp"
#include "signal/logic/conflicts.hpp"
#include "signal/logic/steady_timing.hpp"
#include "signal/logic/walk_phases.hpp"

namespace lanefree::best_signal {

signals::Junction conflict_diagram(const Intersection& intersection, double widest) {
  signals::Junction junction{.road = Road(intersection), .widest = widest};
  junction.links = junction.road.links();
  for (const RoadLink& link : junction.links) {
    const RoadMovement& movement = junction.road.movements()[link.movement];
    junction.layout.links.push_back({gate_of(movement.from, link.from_lane), gate_of(movement.to, link.to_lane)});
  }
  for (Path& path : connectors(junction.road, junction.links, widest)) {
    junction.geometry.links.push_back({.path = std::move(path)});
  }
  junction.geometry.narrowest_lane = std::ranges::min(junction.road.legs(), {}, &Leg::lane_width).lane_width;
  junction.conflicts = signals::conflicts_of(junction);
  return junction;
}

signals::Junction signalised(Scenario scenario) {
  const std::map<std::string, double> shares = type_shares(scenario.demand.mix);
  std::erase_if(scenario.types, [&](const auto& type) { return !shares.contains(type.first); });
  signals::Junction junction = signals::with_phases(signals::junction_for(scenario), scenario, {});
  signals::add_crossings(junction, scenario, SignalPolicy::webster);
  return junction;
}

signals::WebsterPlan timing_plan(const signals::Junction& junction, const Traffic& traffic, double scale,
                                 const SignalSettings& settings) {
  signals::SteadyDemand demand{.critical_headway = traffic.critical_headway};
  for (int movement = 0; movement < std::ssize(traffic.volumes); ++movement) {
    const std::vector<int> links = junction.links_of(movement);
    demand.movements.push_back({links, scale * traffic.volumes[movement] / 3600, junction.turns_across(links.front())});
  }
  for (const RoadLink& link : junction.links) demand.headways.push_back(traffic.headways[link.movement]);
  return signals::steady_plan(junction.layout, junction.conflicts, demand, settings);
}

double longest_cycle(const SignalSettings& settings) { return std::max(settings.min_cycle, settings.max_cycle); }

SignalSettings with_cycle(SignalSettings settings, double cycle) {
  settings.min_cycle = settings.max_cycle = std::max(cycle, settings.min_cycle);
  return settings;
}

double degree_of_saturation(const signals::Junction& junction, const Traffic& traffic, double scale,
                            const SignalSettings& settings) {
  // A long cycle loses the least time. A shorter one pays only by letting more sneakers go.
  constexpr double shortening = 0.65;
  double least = std::numeric_limits<double>::infinity();
  double cycle = longest_cycle(settings);
  while (true) {
    const signals::WebsterPlan plan = timing_plan(junction, traffic, scale, with_cycle(settings, cycle));
    if (!(plan.saturation < least)) return least;
    least = plan.saturation;
    if (plan.cycle > cycle) return least;
    cycle *= shortening;
  }
}

/// Gaps close as the traffic grows, so the degree of saturation rises faster than it does, and each step falls short.
double capacity_scale(const signals::Junction& junction, const Traffic& traffic, const SignalSettings& settings) {
  constexpr int most_steps = 12;
  constexpr double near_enough = 0.003;
  constexpr double damping = 0.6;
  double scale = 1.0;
  for (int step = 0; step < most_steps; ++step) {
    const double saturation = degree_of_saturation(junction, traffic, scale, settings);
    scale /= std::pow(saturation, step == 0 ? 1.0 : damping);
    if (std::abs(saturation - 1) < near_enough) break;
  }
  return scale;
}

}  // namespace lanefree::best_signal
