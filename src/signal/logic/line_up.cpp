#include "signal/logic/line_up.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <numeric>
#include <utility>

#include "geometry/vector.hpp"
#include "lanefree/error.hpp"

namespace lanefree::signals {
namespace {

/// m and m/s. A smaller change does not count as a moved start.
constexpr double unnoticed = 0.05;

/// m. SUMO needs a bumper to be a little short of the line to see the signal.
constexpr double least_to_line = 0.2;

using LaneKey = std::pair<Arm, int>;

[[noreturn]] void refuse(const Vehicle& vehicle, std::string_view reason) {
  throw InputError(fmt::format("vehicle \"{}\" cannot be put in a lane for the signals: {}", vehicle.id, reason));
}

/// The vehicle where it starts, with no lane yet.
Entrant entrant_of(const Scenario& scenario, const Vehicle& vehicle, const Driver& driver) {
  const Intersection& road = scenario.intersection;
  const VehicleType& type = scenario.types.at(vehicle.type);
  const auto entry = arm_at(road, position(vehicle.start));
  const auto exit = arm_at(road, position(vehicle.goal));
  if (!entry) refuse(vehicle, "it must start on an arm, not in the central square");
  if (!exit) refuse(vehicle, "its goal must be on an arm, not in the central square");
  if (*entry == *exit) refuse(vehicle, "its goal must be on another arm than its start");
  if (dot(direction(vehicle.start.heading), outward(*entry)) >= 0) refuse(vehicle, "it must start facing the junction");
  if (type.width > road.lane_width) {
    refuse(vehicle, fmt::format("it is {} m wide, and intersection.lane_width is {} m", type.width, road.lane_width));
  }
  Entrant entrant{vehicle.id, vehicle.type, type, driver, {*entry, 0, turn_between(*entry, *exit)}};
  entrant.driver.standstill_gap = std::max(driver.standstill_gap, scenario.safety.vehicle_margin);
  entrant.to_line = dot(position(vehicle.start), outward(*entry)) - half_width(road) - type.length / 2;
  entrant.speed = vehicle.speed;
  entrant.finish = dot(position(vehicle.goal), outward(*exit)) - half_width(road) + type.length / 2;
  return entrant;
}

std::vector<std::size_t> nearest_first(const std::vector<Entrant>& entrants) {
  std::vector<std::size_t> order(entrants.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t index) { return entrants[index].to_line; });
  return order;
}

/// Takes the lane that sets the vehicle back least, and of those the nearest. `tails` holds each lane's last bumper.
void take_lane(Entrant& entrant, const Pose& start, const Intersection& road, std::map<LaneKey, double>& tails) {
  const std::vector<Movement> all = movements(road);
  const Arm arm = entrant.movement.arm;
  std::pair best{std::numeric_limits<double>::infinity(), 0.0};
  for (std::size_t link = 0; link < all.size(); ++link) {
    if (all[link].arm != arm || all[link].turn != entrant.movement.turn) continue;
    const auto tail = tails.find({arm, all[link].lane});
    const double free_from = tail == tails.end() ? least_to_line : tail->second + entrant.driver.standstill_gap;
    const Point aside = position(start) - position(stop_line(road, arm, all[link].lane));
    const std::pair shift{std::max(0.0, free_from - entrant.to_line), std::abs(cross(outward(arm), aside))};
    if (shift < best) {
      best = shift;
      entrant.link = static_cast<int>(link);
    }
  }
  entrant.movement = all[entrant.link];
  entrant.to_line += best.first;
  const double swing = std::abs(cross(outward(arm), direction(start.heading))) * entrant.type.length / 2;
  entrant.moved = std::max({best.first, best.second, swing}) > unnoticed;
  tails[{arm, entrant.movement.lane}] = entrant.to_line + entrant.type.length;
}

/// The speed from which a driver who reacts after `delay` can stop within `distance`: Krauss's safe speed.
double stoppable_speed(double distance, double delay, double deceleration) {
  const double lag = deceleration * delay;
  return std::sqrt(lag * lag + 2 * deceleration * std::max(0.0, distance)) - lag;
}

double braking_distance(double speed, double deceleration) { return speed * speed / (2 * deceleration); }

double safe_speed_behind(const Entrant& entrant, const Entrant& leader) {
  const double braking = entrant.type.max_deceleration;
  const double gap = entrant.to_line - leader.to_line - leader.type.length - entrant.driver.standstill_gap;
  const double ahead = braking_distance(leader.speed, std::max(braking, leader.type.max_deceleration));
  return stoppable_speed(gap + ahead, entrant.driver.time_gap, braking);
}

double safe_speed_before_line(const Entrant& entrant, const Scenario& scenario, Aspect aspect) {
  const double braking = entrant.type.max_deceleration;
  const double at_line = aspect == Aspect::green ? crossing_speed(scenario, entrant.type, entrant.movement.turn) : 0.0;
  const double room = entrant.to_line - least_to_line + braking_distance(at_line, braking);
  return std::max(at_line, stoppable_speed(room, scenario.signals.step, braking));
}

}  // namespace

std::vector<Entrant> line_up(const Scenario& scenario, const Driver& driver) {
  std::vector<Entrant> entrants;
  entrants.reserve(scenario.vehicles.size());
  for (const Vehicle& vehicle : scenario.vehicles) entrants.push_back(entrant_of(scenario, vehicle, driver));
  std::map<LaneKey, double> tails;
  for (const std::size_t index : nearest_first(entrants)) {
    take_lane(entrants[index], scenario.vehicles[index].start, scenario.intersection, tails);
  }
  return entrants;
}

void vary_drivers(std::vector<Entrant>& entrants, Random random) {
  for (Entrant& entrant : entrants) {
    Driver& driver = entrant.driver;
    const double scale = random.uniform(1 - driver.spread, 1 + driver.spread);
    driver.time_gap *= scale;
    driver.start_delay *= scale;
    driver.junction_gap *= scale;
  }
}

void slow_to_safe_speeds(std::vector<Entrant>& entrants, const Scenario& scenario, const Aspects& aspects) {
  std::map<LaneKey, const Entrant*> leaders;
  for (const std::size_t index : nearest_first(entrants)) {
    Entrant& entrant = entrants[index];
    double safe = safe_speed_before_line(entrant, scenario, aspects[entrant.link]);
    const Entrant* leader = std::exchange(leaders[{entrant.movement.arm, entrant.movement.lane}], &entrant);
    if (leader != nullptr) safe = std::min(safe, safe_speed_behind(entrant, *leader));
    entrant.moved = entrant.moved || safe < entrant.speed - unnoticed;
    entrant.speed = std::min(entrant.speed, safe);
  }
}

}  // namespace lanefree::signals
