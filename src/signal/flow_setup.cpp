#include "signal/flow_setup.hpp"

#include <set>

#include "model/mix.hpp"
#include "signal/calibration.hpp"
#include "signal/logic/phases.hpp"
#include "signal/logic/steady_timing.hpp"
#include "signal/logic/two_way_stop.hpp"
#include "signal/logic/walk_phases.hpp"
#include "signal/logic/warrants.hpp"

namespace lanefree::signals {
namespace {

std::map<std::string, double> shares_of(const Scenario& scenario, std::span<const Arrival> arrivals) {
  if (arrivals.empty()) return type_shares(scenario.demand.mix);
  std::map<std::string, double> shares;
  for (const Arrival& arrival : arrivals) shares[type_name(scenario, arrival.type)] += 1.0;
  for (auto& [type, share] : shares) share /= static_cast<double>(arrivals.size());
  return shares;
}

/// veh/h by movement.
std::vector<double> design_volumes(const Road& road, const SimulatedFlowRequest& request) {
  if (!request.volumes.empty()) return request.volumes;
  std::vector<double> volumes(road.movements().size());
  for (const Arrival& arrival : request.flow.arrivals) {
    if (arrival.time < request.flow.duration) volumes[arrival.movement] += 3600 / request.flow.duration;
  }
  return volumes;
}

SteadyDemand steady_demand(const FlowSetup& setup, const std::vector<double>& volumes) {
  constexpr double crossing_time = 3.5;  // s; with a human's gap of 1 s it is the manual's critical headway
  const Junction& junction = *setup.junction;
  SteadyDemand demand{.headways = std::vector<double>(junction.links.size()),
                      .critical_headway = crossing_time + setup.driver.junction_gap};
  for (int movement = 0; movement < std::ssize(volumes); ++movement) {
    const std::vector<int> links = junction.links_of(movement);
    demand.movements.push_back({links, volumes[movement] / 3600, junction.turns_across(links.front())});
  }
  for (const auto& [type, share] : setup.shares) {
    for (std::size_t link = 0; link < demand.headways.size(); ++link) {
      demand.headways[link] += share * setup.discharges.at(type)[link].headway;
    }
  }
  return demand;
}

}  // namespace

FlowSetup set_up_flow(Runner& runner, SaturationMeter& meter, const Scenario& scenario,
                      const SimulatedFlowRequest& request) {
  FlowSetup setup{.driver = calibrated_driver(meter, scenario, request.drivers, true),
                  .shares = shares_of(scenario, request.flow.arrivals)};
  // The mix's types too, so that the junction is the same whichever of them happen to come.
  std::set<std::string> types;
  for (const auto& [name, share] : type_shares(scenario.demand.mix)) types.insert(name);
  for (const auto& [name, share] : setup.shares) types.insert(name);
  const SignalPolicy policy = request.policy;
  Phasing phasing{policy};
  if (policy == SignalPolicy::two_way_stop) {
    const Road road(scenario.intersection);
    phasing.major_road = major_road(road, demand_rates(scenario, road));
  }
  setup.junction = runner.junction(scenario, types, phasing);
  setup.time_gap_scales = time_gap_scales(meter, scenario, *setup.junction, request.drivers);
  for (const auto& [name, share] : setup.shares) {
    std::vector<Discharge>& by_link = setup.discharges[name];
    by_link.resize(setup.junction->links.size());
    for (int link = 0; link < std::ssize(by_link) && has_signal(policy); ++link) {
      Queue queue{scenario.types.at(name), setup.driver, link, true};
      queue.driver.time_gap *= setup.time_gap_scales[link];
      if (queue.type != standard_type(scenario)) queue.runs = 3;  // they are few, and each has many turns
      by_link[link] = meter.discharge(scenario, queue);
      if (request.automated_share == 0) continue;
      queue.driver = calibrated_driver(meter, scenario, RoadUserKind::automated, true);
      double& headway = by_link[link].headway;
      headway += request.automated_share * (meter.discharge(scenario, queue).headway - headway);
    }
  }
  setup.equivalents.assign(setup.junction->links.size(), 1.0);
  if (policy == SignalPolicy::two_way_stop) setup.equivalents = lane_equivalents(*setup.junction);
  if (!has_signal(policy)) return setup;

  const std::vector<double> volumes = design_volumes(setup.junction->road, request);
  const SteadyDemand demand = steady_demand(setup, volumes);
  const auto plan_for = [&](const Junction& junction) {
    return steady_plan(junction.layout, junction.conflicts, demand, scenario.signals);
  };
  const auto with_crossings = [&](std::shared_ptr<const Junction> junction) {
    if (!has_pedestrians(scenario.demand)) return junction;
    Junction walked = *junction;
    add_crossings(walked, scenario, policy);
    return std::make_shared<const Junction>(std::move(walked));
  };
  if (derives_phases(scenario, policy)) {
    const auto warranted = [&](bool split) {
      return runner.junction(scenario, types, {policy, warranted_phasing(*setup.junction, volumes, split)});
    };
    // Split phases are the last resort, so they must be clearly the better.
    constexpr double clearly = 0.95;
    const auto together = warranted(false);
    const auto split = warranted(true);
    const auto saturation = [&](const auto& junction) { return plan_for(*with_crossings(junction)).saturation; };
    const bool splits = split != together && saturation(split) < clearly * saturation(together);
    setup.junction = splits ? split : together;
  }
  setup.junction = with_crossings(setup.junction);
  const Junction& junction = *setup.junction;
  const WebsterPlan plan = runs_own_timings(policy) ? pretimed_plan(junction.layout) : plan_for(junction);
  if (policy == SignalPolicy::webster) setup.greens = plan.greens;
  setup.equivalents = through_equivalents(junction.layout, junction.conflicts, demand, plan);
  return setup;
}

}  // namespace lanefree::signals
