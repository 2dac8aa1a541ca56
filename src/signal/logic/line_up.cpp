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

[[noreturn]] void refuse(const Vehicle& vehicle, std::string_view reason) {
  throw InputError(fmt::format("vehicle \"{}\" cannot be put in a lane for the signals: {}", vehicle.id, reason));
}

/// The vehicle where it starts, on the first link of its movement.
Entrant entrant_of(const Scenario& scenario, const Junction& junction, const Vehicle& vehicle, const Driver& driver) {
  const Road& road = junction.road;
  const VehicleType& type = scenario.types.at(vehicle.type);
  const auto entry = road.place_of(position(vehicle.start));
  const auto exit = road.place_of(position(vehicle.goal));
  if (!entry) refuse(vehicle, "it must start on an arm, not in the middle of the junction");
  if (!exit) refuse(vehicle, "its goal must be on an arm, not in the middle of the junction");
  if (entry->leg == exit->leg) refuse(vehicle, "its goal must be on another arm than its start");
  const Leg& from = road.legs()[entry->leg];
  if (std::cos(vehicle.start.heading - from.direction) >= 0) refuse(vehicle, "it must start facing the junction");
  const auto movement = road.find_movement(entry->leg, exit->leg);
  if (!movement) {
    refuse(vehicle, fmt::format("no traffic may go from {} to {}", from.name, road.legs()[exit->leg].name));
  }
  if (const auto reason = too_wide(road, *movement, type)) refuse(vehicle, *reason);
  return {.id = vehicle.id,
          .type_name = vehicle.type,
          .type = type,
          .driver = within_margin(scenario, driver),
          .link = junction.links_of(*movement).front(),
          .to_line = entry->distance - type.length / 2,
          .speed = vehicle.speed,
          .finish = exit->distance + type.length / 2};
}

std::vector<std::size_t> nearest_first(const std::vector<Entrant>& entrants) {
  std::vector<std::size_t> order(entrants.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t index) { return entrants[index].to_line; });
  return order;
}

/// Takes the lane that sets the vehicle back least, and of those the nearest. `tails` holds each lane's last bumper.
void take_lane(Entrant& entrant, const Pose& start, const Junction& junction, std::map<int, double>& tails) {
  std::pair best{std::numeric_limits<double>::infinity(), 0.0};
  for (const int link : junction.links_of(junction.links[entrant.link].movement)) {
    const auto tail = tails.find(junction.lane_of(link));
    const double free_from = tail == tails.end() ? least_to_line : tail->second + entrant.driver.standstill_gap;
    const Pose line = junction.stop_line(link);
    const double aside = cross(direction(line.heading), position(start) - position(line));
    const std::pair shift{std::max(0.0, free_from - entrant.to_line), std::abs(aside)};
    if (shift < best) {
      best = shift;
      entrant.link = link;
    }
  }
  entrant.to_line += best.first;
  const double skew = std::sin(start.heading - junction.stop_line(entrant.link).heading);
  entrant.moved = std::max({best.first, best.second, std::abs(skew) * entrant.type.length / 2}) > unnoticed;
  tails[junction.lane_of(entrant.link)] = entrant.to_line + entrant.type.length;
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

double safe_speed_before_line(const Entrant& entrant, const Junction& junction, Aspect aspect, double step) {
  const double braking = entrant.type.max_deceleration;
  const double at_line = aspect == Aspect::green ? junction.speeds.at(entrant.type_name)[entrant.link] : 0.0;
  const double room = entrant.to_line - least_to_line + braking_distance(at_line, braking);
  return std::max(at_line, stoppable_speed(room, step, braking));
}

}  // namespace

Driver within_margin(const Scenario& scenario, Driver driver) {
  driver.standstill_gap = std::max(driver.standstill_gap, scenario.safety.vehicle_margin);
  return driver;
}

Driver scaled(Driver driver, double scale) {
  driver.time_gap *= scale;
  driver.start_delay *= scale;
  driver.junction_gap *= scale;
  return driver;
}

std::vector<Entrant> line_up(const Scenario& scenario, const Junction& junction, const Driver& driver) {
  std::vector<Entrant> entrants;
  entrants.reserve(scenario.vehicles.size());
  for (const Vehicle& vehicle : scenario.vehicles) entrants.push_back(entrant_of(scenario, junction, vehicle, driver));
  std::map<int, double> tails;
  for (const std::size_t index : nearest_first(entrants)) {
    take_lane(entrants[index], scenario.vehicles[index].start, junction, tails);
  }
  return entrants;
}

void vary_drivers(std::vector<Entrant>& entrants, Random random) {
  for (Entrant& entrant : entrants) {
    const double spread = entrant.driver.spread;
    entrant.driver = scaled(entrant.driver, random.uniform(1 - spread, 1 + spread));
  }
}

void slow_to_safe_speeds(std::vector<Entrant>& entrants, const Junction& junction, const Aspects& aspects,
                         double step) {
  std::map<int, const Entrant*> leaders;
  for (const std::size_t index : nearest_first(entrants)) {
    Entrant& entrant = entrants[index];
    double safe = safe_speed_before_line(entrant, junction, aspects[entrant.link], step);
    const Entrant* leader = std::exchange(leaders[junction.lane_of(entrant.link)], &entrant);
    if (leader != nullptr) safe = std::min(safe, safe_speed_behind(entrant, *leader));
    entrant.moved = entrant.moved || safe < entrant.speed - unnoticed;
    entrant.speed = std::min(entrant.speed, safe);
  }
}

}  // namespace lanefree::signals
