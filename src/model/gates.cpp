#include "model/gates.hpp"

#include <algorithm>

namespace lanefree {

double road_speed(const Scenario& scenario, const Leg& leg, const VehicleType& type) {
  return std::min({scenario.demand.speed, leg.speed_limit, type.max_speed});
}

VehicleType type_on(const Scenario& scenario, const Road& road, int movement, VehicleType type) {
  const RoadMovement& way = road.movements()[movement];
  type.max_speed =
      std::max(road_speed(scenario, road.legs()[way.from], type), road_speed(scenario, road.legs()[way.to], type));
  return type;
}

double earliest_pass(const Scenario& scenario, const GatePass& leader, const GatePass& follower) {
  const auto stopping = [](const GatePass& pass) { return pass.speed * pass.speed / (2 * pass.deceleration); };
  const Driver& driver = scenario.drivers.automated;
  const double gap = std::max(driver.standstill_gap, scenario.safety.vehicle_margin) +
                     std::max(driver.time_gap, scenario.safety.time_gap) * follower.speed +
                     std::max(stopping(follower) - stopping(leader), 0.0);
  constexpr double crawl = 0.1;  // m/s
  return leader.time + (gap + (leader.length + follower.length) / 2) / std::max(leader.speed, crawl);
}

}  // namespace lanefree
