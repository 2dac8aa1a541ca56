#include "plan/lanes/batch_lanes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <tuple>

#include "lanefree/error.hpp"

namespace lanefree::lanes {
namespace {

constexpr double unmoved = 1e-3;  // m and rad, as poses are typed to a few decimals

const VehicleType& type_of(const Roadway& roadway, const Placed& placed) {
  return roadway.scenario.types.at(placed.vehicle.type);
}

std::pair<int, int> lane_in(const Roadway& roadway, const RoadLink& link) {
  return {roadway.road.movements()[link.movement].from, link.from_lane};
}

std::pair<int, int> lane_out(const Roadway& roadway, const RoadLink& link) {
  return {roadway.road.movements()[link.movement].to, link.to_lane};
}

Pose start_in_lane(const Roadway& roadway, const Placed& placed) {
  return roadway.road.incoming(lane_in(roadway, placed.link).first, placed.link.from_lane, placed.start_out);
}

Pose goal_in_lane(const Roadway& roadway, const Placed& placed) {
  return roadway.road.outgoing(lane_out(roadway, placed.link).first, placed.link.to_lane, placed.goal_out);
}

/// Takes the link of its movement that needs the least `setback`, and of those the nearest to its poses.
template <class Setback>
void take_link(const Roadway& roadway, Placed& placed, const Setback& setback) {
  Placed trial = placed;
  std::pair best{never, never};
  for (const RoadLink& link : roadway.road.links()) {
    if (link.movement != trial.link.movement) continue;
    trial.link = link;
    const double aside = norm(position(start_in_lane(roadway, trial)) - position(trial.vehicle.start)) +
                         norm(position(goal_in_lane(roadway, trial)) - position(trial.vehicle.goal));
    if (const std::pair cost{setback(link), aside}; cost < best) std::tie(best, placed.link) = std::tie(cost, link);
  }
  placed.start_out += best.first;
}

void move_to(Pose& pose, const Pose& wanted) {
  const double change = norm(position(pose) - position(wanted)) + std::abs(wrap_angle(pose.heading - wanted.heading));
  if (change > unmoved) pose = wanted;
}

std::vector<std::size_t> nearest_first(const std::vector<Placed>& batch) {
  std::vector<std::size_t> order(batch.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return std::round(batch[i].start_out / unmoved); });
  return order;
}

/// Metres out from each stop line to where a link's path is straight, and the body is out of the junction.
std::pair<double, double> straight_from(const Roadway& roadway, const RoadLink& link, const VehicleType& type) {
  constexpr double short_of_line = 0.5;  // m
  const LanePath path = lane_path(roadway.scenario, roadway.road, link, type);
  const double in = roadway.road.legs()[lane_in(roadway, link).first].length - path.pieces.front().length;
  const double out = roadway.road.legs()[lane_out(roadway, link).first].length - path.pieces.back().length;
  const double clear = type.length / 2 + short_of_line;
  return {std::max(clear, in + type.length / 2), std::max(clear, out + 2 * settling_distance(type))};
}

}  // namespace

std::vector<Placed> as_they_stand(const Roadway& roadway, const std::vector<Vehicle>& vehicles) {
  std::vector<Placed> batch;
  for (const Vehicle& vehicle : vehicles) {
    const auto refusal = [&](std::string_view reason) {
      return InputError(fmt::format("vehicle \"{}\" cannot be put in a lane: {}", vehicle.id, reason));
    };
    const std::optional<LegPlace> start = roadway.road.place_of(position(vehicle.start));
    const std::optional<LegPlace> goal = roadway.road.place_of(position(vehicle.goal));
    if (!start || !goal) throw refusal("its start and its goal must each be on a leg, not between them");
    if (dot(direction(vehicle.start.heading), direction(roadway.road.legs()[start->leg].direction)) >= 0) {
      throw refusal("it must start facing the junction");
    }
    const std::optional<int> movement = roadway.road.find_movement(start->leg, goal->leg);
    if (!movement) throw refusal("no lane leads from the leg of its start to that of its goal");
    batch.push_back({vehicle, {*movement}, start->distance, goal->distance});
    take_link(roadway, batch.back(), [](const RoadLink&) { return 0.0; });
  }
  return batch;
}

std::vector<Placed> lined_up(const Roadway& roadway, std::vector<Placed> batch, double clearance) {
  constexpr double room_for_cells = 0.8;  // m, as bodies are booked in short lengths of road
  const Scenario& scenario = roadway.scenario;
  const double gap =
      std::max(scenario.drivers.automated.standstill_gap, scenario.safety.vehicle_margin + room_for_cells);
  std::map<std::pair<int, int>, double> free_from;  // m out, by lane
  for (const std::size_t index : nearest_first(batch)) {
    Placed& placed = batch[index];
    const VehicleType& type = type_of(roadway, placed);
    take_link(roadway, placed, [&](const RoadLink& link) {
      const double least = std::max(straight_from(roadway, link, type).first + clearance,
                                    free_from[lane_in(roadway, link)] + type.length / 2);
      return std::max(0.0, least - placed.start_out);
    });
    move_to(placed.vehicle.start, start_in_lane(roadway, placed));
    free_from[lane_in(roadway, placed.link)] = placed.start_out + type.length / 2 + gap;
  }
  free_from.clear();
  const std::vector<std::size_t> order = nearest_first(batch);
  for (std::size_t k = order.size(); k-- > 0;) {
    Placed& placed = batch[order[k]];
    const VehicleType& type = type_of(roadway, placed);
    double& free = free_from[lane_out(roadway, placed.link)];
    placed.goal_out = std::max(
        {placed.goal_out, straight_from(roadway, placed.link, type).second + clearance, free + type.length / 2});
    move_to(placed.vehicle.goal, goal_in_lane(roadway, placed));
    free = placed.goal_out + type.length / 2 + gap;
  }
  return batch;
}

std::optional<std::vector<std::size_t>> order_of_coming(const Roadway& roadway, const std::vector<Placed>& batch) {
  const auto leads = [&](const Placed& one, const Placed& other) {
    const double reach = (type_of(roadway, one).length + type_of(roadway, other).length) / 2;
    return (lane_in(roadway, one.link) == lane_in(roadway, other.link) && one.start_out + reach <= other.start_out) ||
           (lane_out(roadway, one.link) == lane_out(roadway, other.link) && one.goal_out >= other.goal_out + reach);
  };
  std::vector<std::size_t> order = nearest_first(batch);
  for (auto place = order.begin(); place != order.end(); ++place) {
    const auto next = std::find_if(place, order.end(), [&](std::size_t index) {
      return std::none_of(place, order.end(), [&](std::size_t other) { return leads(batch[other], batch[index]); });
    });
    if (next == order.end()) return std::nullopt;
    std::rotate(place, next, next + 1);
  }
  return order;
}

}  // namespace lanefree::lanes
