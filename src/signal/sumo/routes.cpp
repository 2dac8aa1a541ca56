#include "signal/sumo/routes.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace lanefree::sumo {
namespace {

/// SUMO forbids many characters in an id. The number keeps ids apart once those are gone.
std::string sumo_id(std::size_t index, const signals::Entrant& entrant) {
  constexpr std::size_t longest = 24;
  std::string id = fmt::format("{}_", index + 1);
  for (const char c : entrant.id.substr(0, longest)) {
    if ((c >= '0' && c <= '9') || (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z')) id += c;
  }
  return id;
}

std::string exit_edge_of(const signals::Entrant& entrant) {
  return exit_edge(exit_arm(entrant.movement.arm, entrant.movement.turn));
}

/// Each vehicle has a type of its own, as each has its own driver. None brakes past its limit, or changes lane.
std::string type_xml(const std::string& id, const signals::Entrant& entrant, double factor, double step) {
  const VehicleType& type = entrant.type;
  const Driver& driver = entrant.driver;
  return fmt::format(
      R"(  <vType id="{}" length="{}" width="{}" maxSpeed="{}" accel="{}" decel="{}" emergencyDecel="{}")"
      R"( speedFactor="{}" speedDev="0" tau="{}" minGap="{}" startupDelay="{:.3f}" jmTimegapMinor="{}" sigma="{}")"
      R"( lcStrategic="-1" lcCooperative="0" lcSpeedGain="0" lcKeepRight="0"/>)"
      "\n",
      id, type.length, type.width, type.max_speed, type.max_acceleration, type.max_deceleration, type.max_deceleration,
      factor, std::max(driver.time_gap, step), driver.standstill_gap, driver.start_delay, driver.junction_gap,
      driver.imperfection);
}

}  // namespace

std::vector<Trip> trips_of(const Scenario& scenario, const std::vector<signals::Entrant>& entrants,
                           const std::vector<double>& headways) {
  std::vector<Trip> trips;
  for (std::size_t index = 0; index < entrants.size(); ++index) {
    const signals::Entrant& entrant = entrants[index];
    trips.push_back({.id = sumo_id(index, entrant),
                     .link = entrant.link,
                     .exit_edge = exit_edge_of(entrant),
                     .to_arm = entrant.moved ? entrant.to_line - scenario.intersection.arm_length : 0.0,
                     .to_line = entrant.to_line,
                     .finish = entrant.finish,
                     .deceleration = entrant.type.max_deceleration,
                     .headway = headways[index]});
  }
  return trips;
}

std::string routes_xml(const Scenario& scenario, const NetworkPlan& plan,
                       const std::vector<signals::Entrant>& entrants) {
  std::string xml = "<routes>\n";
  for (std::size_t index = 0; index < entrants.size(); ++index) {
    const signals::Entrant& entrant = entrants[index];
    const std::string id = sumo_id(index, entrant);
    xml += type_xml(id, entrant, speed_factor(plan, scenario, entrant), scenario.signals.step);
    // The line-up is safe already. SUMO's own checks would hold vehicles back, or drop them, without a word.
    xml += fmt::format(R"(  <vehicle id="{0}" type="{0}" depart="0" departLane="{1}" departPos="{2}" departSpeed="{3}")"
                       R"( arrivalPos="{4}" insertionChecks="none"><route edges="{5} {6}"/></vehicle>)"
                       "\n",
                       id, entrant.movement.lane, plan.road_length - entrant.to_line, entrant.speed,
                       arrival_position(scenario, entrant), entry_edge(entrant.movement.arm), exit_edge_of(entrant));
  }
  return xml + "</routes>\n";
}

}  // namespace lanefree::sumo
