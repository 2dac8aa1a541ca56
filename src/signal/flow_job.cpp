#include "signal/flow_job.hpp"

#include <algorithm>

#include "signal/logic/crossing_places.hpp"
#include "signal/people.hpp"
#include "signal/stream_builder.hpp"
#include "signal/sumo/routes.hpp"

namespace lanefree::signals {
namespace {

/// s from the junction at which vehicles appear under a two-way stop: more than its longest critical headway.
constexpr double longest_gap_wanted = 10.0;

std::vector<sumo::LaneChoice> lane_choices_of(const Scenario& scenario, const FlowSetup& setup,
                                              const Junction& junction, int movement, const std::string& type,
                                              double road_length) {
  std::vector<sumo::LaneChoice> lane_choices;
  for (const int link : junction.links_of(movement)) {
    Entrant entrant = flow_entrant(scenario, junction, type, link);
    entrant.to_line -= junction.geometry.links[link].lead_in;
    const double gate = road_length - entrant.to_line;
    entrant.to_line = std::max(entrant.to_line, 0.0);  // on the shortest of legs, the line counts from the gate
    lane_choices.push_back({.trip = sumo::trip_of(junction, entrant, setup.discharges.at(type)[link].headway),
                            .route = std::to_string(link),
                            .lane = junction.links[link].from_lane,
                            .gate = gate,
                            .removal = sumo::removal_position(junction, entrant),
                            .speed_factor = sumo::speed_factor(scenario, junction, type, link),
                            .time_gap_scale = setup.time_gap_scales[link],
                            .equivalent = setup.equivalents[link]});
  }
  return lane_choices;
}

}  // namespace

sumo::Job flow_job(Runner& runner, const Scenario& scenario, const FlowSetup& setup,
                   const SimulatedFlowRequest& request) {
  const std::vector<Crosswalk> crossings = crosswalks(scenario, setup.junction->road);
  const Junction junction = with_stop_lines_behind(*setup.junction, crossings);
  StreamBuilder builder(scenario);
  for (const auto& [name, share] : setup.shares) builder.add_type(name, setup.driver, junction.geometry);
  double reach = 0.0;  // m of edge, without the feeder
  for (int link = 0; link < std::ssize(junction.links); ++link) {
    builder.add_route(link, {sumo::entry_edge(junction, link), sumo::exit_edge(junction, link)});
    for (const auto& [name, share] : setup.shares) {
      const Entrant entrant = flow_entrant(scenario, junction, name, link);
      builder.make_room(entrant.type);
      if (request.policy == SignalPolicy::two_way_stop) {
        builder.make_room(entrant.type, longest_gap_wanted - entrant.to_line / entrant.type.max_speed);
      }
      reach = std::max({reach, entrant.to_line + entrant.type.length, sumo::removal_position(junction, entrant)});
    }
  }
  const sumo::NetworkPlan plan = sumo::plan_network(scenario, junction, request.policy, reach + builder.feeder());
  sumo::Job job{.net = runner.network(plan)};
  Random random(request.flow.seed);
  set_program(job, scenario, junction, request.policy, random);
  job.program.continuous = true;
  for (std::size_t phase = 0; phase < setup.greens.size(); ++phase) {
    job.program.layout.phases[phase].timing.green = setup.greens[phase];
  }
  const auto lane_choices = [&](int movement, const std::string& type) {
    return lane_choices_of(scenario, setup, junction, movement, type, plan.road_length);
  };
  builder.fill(job, junction.road, request, lane_choices, random.fork());
  add_people(job, scenario, request, crossings);
  return job;
}

}  // namespace lanefree::signals
