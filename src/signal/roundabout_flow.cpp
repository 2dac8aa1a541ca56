#include "signal/roundabout_flow.hpp"

#include <algorithm>
#include <cmath>

#include "base/invariant.hpp"
#include "geometry/vector.hpp"
#include "model/arrivals.hpp"
#include "model/gates.hpp"
#include "model/lane_path.hpp"
#include "model/mix.hpp"
#include "signal/entry_lanes.hpp"
#include "signal/flow_result.hpp"
#include "signal/logic/crossing_places.hpp"
#include "signal/notes.hpp"
#include "signal/people.hpp"
#include "signal/runner.hpp"
#include "signal/stream_builder.hpp"
#include "signal/sumo/ring_network.hpp"

namespace lanefree::signals {
namespace {

double far_end(const Leg& leg) { return leg.setback + leg.length; }

/// m out from the junction's centre at which a link's path begins and ends.
double path_start(const LinkGeometry& link) { return -dot(link.path.front(), link.ahead); }
double path_end(const LinkGeometry& link) { return dot(link.path.back(), link.onward); }

}  // namespace

RoundaboutFlow::RoundaboutFlow(const Scenario& scenario, Roundabout roundabout, const Driver& driver)
    : scenario_(scenario),
      roundabout_(std::move(roundabout)),
      driver_(driver),
      shares_(type_shares(scenario.demand.mix)) {
  for (const RingEdge& edge : roundabout_.edges) {
    double& speed = speeds_.emplace_back();
    for (const auto& [name, share] : shares_) {
      speed = std::max(speed, cornering_speed(scenario.types.at(name), 1 / edge.radius));
    }
  }
  const Road& road = roundabout_.road;
  const double longest = std::ranges::max(roundabout_.geometry.bodies, {}, &Body::length).length;
  for (const Leg& leg : road.legs()) gates_.push_back(far_end(leg));
  for (std::size_t link = 0; link < road.links().size(); ++link) {
    const LinkGeometry& geometry = roundabout_.geometry.links[link];
    const RoadMovement& way = road.movements()[road.links()[link].movement];
    const double straight_from = path_start(geometry) - std::min(geometry.waiting_point, 0.0);
    gates_[way.from] = std::max(gates_[way.from], straight_from + longest / 2);
    gates_[way.to] = std::max(gates_[way.to], path_end(geometry));
  }
}

/// An edge's limit is the fastest type's. This keeps a type within its own cornering speed on each of a link's edges.
double RoundaboutFlow::speed_factor(const VehicleType& type, int link) const {
  double factor = 1.0;
  for (const int edge : roundabout_.routes[link]) {
    const double own = cornering_speed(type, 1 / roundabout_.edges[edge].radius);
    if (own < type.max_speed) factor = std::min(factor, own / speeds_[edge]);
  }
  return factor;
}

sumo::LaneChoice RoundaboutFlow::lane_choice(const std::string& type_name, int link, double road_length) const {
  LANEFREE_INVARIANT(shares_.contains(type_name));
  const VehicleType& type = scenario_.types.at(type_name);
  const Road& road = roundabout_.road;
  const RoadMovement& way = road.movements()[road.links()[link].movement];
  const LinkGeometry& geometry = roundabout_.geometry.links[link];
  const double entry_speed = road_speed(scenario_, road.legs()[way.from], type);
  const double exit_speed = road_speed(scenario_, road.legs()[way.to], type);
  const double factor = speed_factor(type, link);
  const double ring_speed = factor * speeds_[roundabout_.routes[link][1]];
  const double to_curve = gates_[way.from] - type.length / 2 - path_start(geometry);
  const double finish = gates_[way.to] + type.length / 2 - path_end(geometry);
  const double longest = std::ranges::max(roundabout_.geometry.bodies, {}, &Body::length).length;
  const double last_step = std::max(entry_speed, exit_speed) * 0.3 + 1.0;  // longer than any step
  return {.trip = {.link = link,
                   .exit_edge = sumo::ring_route(roundabout_, link).back(),
                   .to_line = to_curve + geometry.waiting_point,
                   .finish = finish,
                   .exit_speed = exit_speed,
                   .performance = {.body = static_cast<int>(std::distance(shares_.begin(), shares_.find(type_name))),
                                   .length = type.length,
                                   .acceleration = type.max_acceleration,
                                   .deceleration = type.max_deceleration,
                                   .entry_speed = entry_speed,
                                   .crossing_speed = std::min(ring_speed, std::max(entry_speed, exit_speed))}},
          .route = std::to_string(link),
          .gate = road_length - to_curve,
          .removal = std::max(finish, type.length + longest / 2) + last_step,
          .speed_factor = factor};
}

sumo::Job RoundaboutFlow::job(const SimulatedFlowRequest& request) const {
  const Road& road = roundabout_.road;
  StreamBuilder builder(scenario_);
  for (const auto& [name, share] : shares_) builder.add_type(name, driver_, roundabout_.geometry);
  double road_limit = 0.0;  // m/s, which must hold no one back whatever its speed factor
  for (int link = 0; link < std::ssize(road.links()); ++link) {
    builder.add_route(link, sumo::ring_route(roundabout_, link));
    for (const auto& [name, share] : shares_) {
      const VehicleType type = type_on(scenario_, road, road.links()[link].movement, scenario_.types.at(name));
      builder.make_room(type);
      road_limit = std::max(road_limit, std::ceil(type.max_speed / speed_factor(scenario_.types.at(name), link)));
    }
  }
  const double road_length = std::ceil(std::ranges::max(gates_) + builder.feeder());
  sumo::Job job{.net = sumo::ring_network(roundabout_, speeds_, road_limit, road_length),
                .program = {.layout = {roundabout_.lanes},
                            .settings = on_sumo_clock(scenario_.signals),
                            .policy = SignalPolicy::roundabout,
                            .continuous = true},
                .geometry = roundabout_.geometry};
  Random random(request.flow.seed);
  job.seed = sumo_seed(random);
  const auto lane_choices = [&](int movement, const std::string& type) {
    std::vector<sumo::LaneChoice> choices;
    for (int link = 0; link < std::ssize(road.links()); ++link) {
      if (road.links()[link].movement == movement) choices.push_back(lane_choice(type, link, road_length));
    }
    return choices;
  };
  builder.fill(job, road, request, lane_choices, random.fork());
  add_people(job, scenario_, request, at_roundabout(crosswalks(scenario_, road), roundabout_));
  assign_entry_lanes(job.stream, road, demand_rates(scenario_, road), random.fork());
  return job;
}

SimulatedFlow RoundaboutFlow::read(const SimulatedFlowRequest& request, const sumo::Job& job,
                                   const sumo::JobResult& result) const {
  const Road& road = roundabout_.road;
  SimulatedFlow flow = read_passages(scenario_, road, request, job, result);
  for (std::size_t index = 0; index < flow.passages.size(); ++index) {
    Passage& passage = flow.passages[index];
    if (!passage.entered || !passage.left) continue;
    const Arrival& arrival = request.flow.arrivals[index];
    double extra = 0.0;  // s
    for (const int leg : {road.movements()[arrival.movement].from, road.movements()[arrival.movement].to}) {
      extra += (gates_[leg] - far_end(road.legs()[leg])) /
               road_speed(scenario_, road.legs()[leg], type_at(scenario_, arrival.type));
    }
    passage.left = std::max(*passage.left - extra, *passage.entered);
  }
  flow.notes = notes_on_drivers(driver_);
  return flow;
}

}  // namespace lanefree::signals
