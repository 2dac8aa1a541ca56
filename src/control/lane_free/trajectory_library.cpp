#include "control/lane_free/trajectory_library.hpp"

#include "control/lane_free/lone_run.hpp"
#include "plan/fast/guesses.hpp"
#include "plan/fast/optimiser.hpp"
#include "plan/fast/smoothing.hpp"
#include "plan/passage_check.hpp"

namespace lanefree::lane_free {

Dynamics cautious_dynamics(const Scenario& scenario, VehicleType type) {
  constexpr double share = 0.985;
  type.max_yaw_rate *= share;
  type.max_lateral_acceleration *= share;
  return {type, scenario.sideslip_in_course};
}

TrajectoryLibrary::TrajectoryLibrary(const lanes::Roadway& roadway, const RoadLink& link, int type,
                                     const ControlZone& zone, const std::shared_ptr<const fast::StepTable>& table,
                                     Random random) {
  const Scenario& scenario = roadway.scenario;
  const Road& road = roadway.road;
  check_passage(scenario, road, link.movement, type);
  const RoadMovement& movement = road.movements()[link.movement];
  const Leg& from = road.legs()[movement.from];
  const Leg& to = road.legs()[movement.to];
  const VehicleType limited = type_on(scenario, road, link.movement, type_at(scenario, type));
  const LanePath lanes = lane_path(scenario, road, link, limited);
  const Pose gate = road.incoming(movement.from, link.from_lane, from.length);
  exit_gate_ = gate_of(movement.to, link.to_lane);

  fast::Problem alone = zone.problem();
  // Where the legs are too short for road speed, or a jerk limit makes them so, it enters and leaves more slowly.
  for (const double share : {0.85, 0.6, 0.35, 0.1}) {
    const GateSpeeds fastest = gate_speeds(lanes, limited, share);
    constexpr double under_the_limit = 0.997;  // so that the tolerance on it does not reach over
    const double exit_speed = under_the_limit * std::min(fastest.exit, road_speed(scenario, to, limited));
    alone.agents = {{.dynamics = cautious_dynamics(scenario, limited),
                     .goal = road.outgoing(movement.to, link.to_lane, to.length),
                     .step = static_cast<float>(zone.step()),
                     .table = table,
                     .lag = static_cast<float>(scenario.safety.time_gap / zone.step()),
                     .frozen = zone.history(),
                     .exit_speed = static_cast<float>(exit_speed)}};
    fast::Agent& agent = alone.agents[0];
    agent.start = run_up_to(gate, std::min(fastest.entry, road_speed(scenario, from, limited)), agent);
    std::optional<fast::Trajectory> quickest = quickest_run(alone, lanes);
    if (!quickest) quickest = quickest_run_in_lanes(alone, roadway, link);
    if (!quickest) continue;
    entry_ = {.speed = agent.start.speed, .x = gate.x, .y = gate.y, .heading = gate.heading};
    quickest_ = agent;
    fill(alone, *quickest, random);
    return;
  }
}

fast::Agent TrajectoryLibrary::agent(int delay) const {
  fast::Agent delayed = quickest_;
  delayed.steps += delay;
  return delayed;
}

void TrajectoryLibrary::fill(fast::Problem alone, const fast::Trajectory& quickest, Random& random) {
  constexpr double longest_delay = 4.0;  // s; a vehicle that would lose more is better off waiting outside
  constexpr int variations = 8;
  for (std::optional<fast::Trajectory> plain = quickest; plain && delays() * quickest_.step < longest_delay;
       plain = retimed_run(alone, *plain, plain->steps() + 1)) {
    const int delay = delays();
    bins_.emplace_back();
    remember(delay, *plain);
    for (int variation = 0; variation < variations; ++variation) {
      fast::Trajectory path = *plain;
      fast::vary(alone, 0, static_cast<int>(random.uniform(0.35, 0.6) * path.steps()), random, path);
      constexpr int vehicle = 0;
      if (fast::optimise({alone, {}, {&vehicle, 1}}, {&path, 1}, {.most_steps = 6}).holds) remember(delay, path);
    }
  }
}

void TrajectoryLibrary::remember(int delay, const fast::Trajectory& path) {
  constexpr std::size_t capacity = 24;
  Bin& bin = bins_[delay];
  const Entry way = {std::make_shared<const fast::Trajectory>(path), fast::effort_of(path)};
  if (bin.entries.size() < capacity) {
    bin.entries.push_back(way);
  } else {
    bin.entries[1 + bin.added++ % (capacity - 1)] = way;
  }
}

}  // namespace lanefree::lane_free
