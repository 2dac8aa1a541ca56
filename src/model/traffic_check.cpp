#include "model/traffic_check.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "model/arrivals.hpp"
#include "model/key_error.hpp"
#include "model/limits.hpp"
#include "model/mix.hpp"
#include "model/road_check.hpp"

namespace lanefree {

void check_phases(const Intersection& intersection, const Road& road) {
  if (intersection.phases.empty()) return;
  if (intersection.phases.size() > limits::phases) {
    throw KeyError("phases", "", fmt::format("at most {} are allowed", limits::phases));
  }
  int number = 0;
  for (const Phase& phase : intersection.phases) {
    const std::string key = fmt::format("phases.{}", ++number);
    std::set<std::string> listed;
    const auto add = [&](const std::string& list, const std::vector<Way>& ways) {
      for (const Way& way : ways) {
        check_way(road.legs(), list, way);
        if (!listed.insert(way_name(way)).second) throw KeyError(list, "", way_name(way) + " is in this phase twice");
      }
    };
    add(key + ".green", phase.green);
    add(key + ".give_way", phase.give_way);
    if (listed.empty()) throw KeyError(key, "", "no movement goes in this phase; for a pause, use signals.all_red");
  }
}

void check_demand(const Scenario& scenario, const Road& road) {
  const Demand& demand = scenario.demand;
  check_mix(scenario, "demand", demand.mix);
  check_turn_shares("demand", demand.left_share, demand.right_share);
  if (demand.movements.empty()) return check_some_traffic(road, "demand", demand.left_share, demand.right_share);
  for (const MovementVolume& given : demand.movements) {
    const std::string key = "demand.movements." + way_name(given.way);
    if (std::ranges::count(demand.movements, given.way, &MovementVolume::way) > 1) {
      throw KeyError(key, "", "this movement is given twice");
    }
  }
  if (std::ranges::max(demand_rates(scenario, road)) == 0) throw KeyError("demand.movements", "", "every volume is 0");
}

}  // namespace lanefree
