#include "plan/fast/lane_starts.hpp"

#include <algorithm>

#include "lanefree/error.hpp"
#include "model/road_shape.hpp"
#include "plan/fast/optimiser.hpp"
#include "plan/fast/steering.hpp"
#include "plan/lanes/batch_lanes.hpp"
#include "plan/lanes/tracking.hpp"

namespace lanefree::fast {
namespace {

double lane_time(const lanes::Route& route) { return route.runs.front().track.times.back(); }

/// The speeds that take `duration`, or as near as will do. With an exit speed, the time is lost on the way in.
lanes::SpeedProfile profile_lasting(const lanes::Route& route, const Agent& agent, double duration) {
  const VehicleType& type = route.limits.type;
  const auto at_cruise = [&](double cruise) {
    const lanes::SpeedZone slow{0.0, agent.exit_speed ? route.to_line : lanes::never, cruise};
    return lanes::speed_profile(route.limits, {.start_speed = agent.start.speed, .way_in = slow}, 2 * duration);
  };
  constexpr double crawl = 0.05;  // m/s
  return at_cruise(lanes::highest_that(std::max(crawl, type.min_speed), type.max_speed,
                                       [&](double cruise) { return at_cruise(cruise).back().time >= duration; }));
}

std::optional<lanes::Route> course_between(const lanes::Roadway& site, const Agent& agent) {
  const Vehicle vehicle{.start = pose_of(agent.start), .goal = agent.goal};
  std::vector<RoadLink> links;
  try {
    links = {lanes::as_they_stand(site, {vehicle}).front().link};
  } catch (const InputError&) {
    return std::nullopt;  // it makes no movement of the road
  }
  for (const RoadLink& link : site.road.links()) {
    if (link.movement == links.front().movement && link != links.front()) links.push_back(link);
  }
  for (const bool wide : {false, true}) {
    for (const RoadLink& link : links) {
      std::optional<lanes::Route> route = lanes::fit_route(site, {.link = link,
                                                                  .type = agent.dynamics.type,
                                                                  .start = vehicle.start,
                                                                  .goal = vehicle.goal,
                                                                  .start_speed = agent.start.speed,
                                                                  .may_turn_wide = wide});
      if (route) return route;
    }
  }
  return std::nullopt;
}

}  // namespace

Violation guess_from_route(const Problem& problem, int vehicle, const lanes::Route& route, Trajectory& path) {
  const Agent& agent = problem.agents[vehicle];
  const State& start = route.runs.front().track.states.front();
  const double duration = static_cast<double>(agent.step) * (agent.steps - agent.frozen);
  const Track track =
      lanes::follow(route.dynamics, route.reference, pose_of(start), profile_lasting(route, agent, duration));
  std::vector<double> times(agent.steps - agent.frozen + 1);
  for (std::size_t node = 0; node < times.size(); ++node) times[node] = static_cast<double>(agent.step) * node;
  steer_through(agent, drive(route.dynamics, track.states.front(), track, times), path);
  return optimise({problem, {}, {&vehicle, 1}}, {&path, 1}, {.most_steps = 40, .least_gain = 0.005F});
}

LaneStarts::LaneStarts(const Scenario& scenario)
    : scenario_(scenario),
      needed_from_(is_plain_cross(scenario.intersection) && scenario.obstacles.empty() ? 2 * time_bound(scenario) : 0) {
}

const std::optional<lanes::Route>& LaneStarts::course_of(const Agent& agent) {
  for (const Known& known : known_) {
    if (known.start == agent.start && known.goal == agent.goal && known.type == agent.dynamics.type) return known.route;
  }
  if (!site_) site_.emplace(scenario_);
  known_.push_back({agent.start, agent.goal, agent.dynamics.type, course_between(*site_, agent)});
  return known_.back().route;
}

bool LaneStarts::rescue(Traffic& traffic) {
  const Problem& problem = traffic.problem();
  if (!needed(problem.duration)) return false;
  const float pressed = traffic.alone() ? 0.0F : 0.5F;  // m²; others may push a vehicle this far into a kerb
  bool moved = false;
  for (int vehicle = 0; vehicle < traffic.size(); ++vehicle) {
    const Violation now = traffic.violation(vehicle, vehicle);
    if (now.holds || now.cost < pressed) continue;
    const std::optional<lanes::Route>& route = course_of(problem.agents[vehicle]);
    if (!route || lane_time(*route) > problem.duration) continue;
    Trajectory path;
    const Violation in_lanes = guess_from_route(problem, vehicle, *route, path);
    if (!in_lanes.holds && !(in_lanes.cost < now.cost)) continue;
    traffic.replace({&vehicle, 1}, {&path, 1});
    moved = true;
  }
  return moved;
}

}  // namespace lanefree::fast
