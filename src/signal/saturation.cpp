#include "signal/saturation.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "lanefree/error.hpp"
#include "model/gates.hpp"

namespace lanefree::signals {
namespace {

constexpr int queue_length = 14;
constexpr int starting_up = 4;  // vehicles, whose headways are longer
constexpr const char* queued_type = "car";

/// The first of the queue, whose bumper stands a metre before the line.
Entrant head_of(const Scenario& scenario, const Junction& junction, const Queue& queue, int link) {
  Entrant head{.type_name = queued_type, .type = queue.type, .link = link};
  if (queue.at_road_speed) head = flow_entrant(scenario, junction, queued_type, link);
  head.driver = queue.driver;
  head.to_line = 1.0;
  head.finish = 1.0 + queue.type.length / 2;
  return head;
}

/// Links that turn the same way at the same speeds discharge alike, so the first stands for them all.
int link_to_measure(const Scenario& scenario, const Junction& junction, const Queue& queue) {
  constexpr double alike = 0.25;  // m/s
  const auto traits = [&](int link) {
    const Entrant head = head_of(scenario, junction, queue, link);
    const double across = std::min(junction.speeds.at(queued_type)[link], head.type.max_speed);
    const Turn turn = junction.movement_of(link).turn;
    return std::tuple{turn == Turn::through, std::round(across / alike), head.type.max_speed, head.exit_speed, turn};
  };
  int best = 0;
  for (int link = 0; link < std::ssize(junction.links); ++link) {
    if (queue.link && traits(link) == traits(*queue.link)) return link;
    if (traits(link) > traits(best)) best = link;
  }
  return best;
}

Discharge measure(Runner& runner, const Scenario& scenario, const Junction& junction, const Entrant& head,
                  std::uint64_t seed) {
  std::vector<Entrant> entrants(queue_length, head);
  for (int place = 0; place < queue_length; ++place) {
    entrants[place].to_line += place * (head.type.length + head.driver.standstill_gap);
  }
  // With no other traffic, max-pressure never ends the green.
  const Experiment experiment{entrants, std::vector(queue_length, 0.0), SignalPolicy::max_pressure, seed};
  const std::vector<sumo::JobResult> results = runner.run(runner.draw(scenario, junction, experiment));
  Discharge sum;
  for (const sumo::JobResult& result : results) {
    const auto& first = result.trips[starting_up - 1].line_time;
    const auto& last = result.trips.back().line_time;
    if (!first || !last) throw InputError("a queue of these vehicles and drivers does not move off on green in SUMO");
    sum.headway += *last - *first;
    sum.start_up += *first;
    sum.speed += result.trips.back().line_speed;
  }
  const auto runs = static_cast<double>(results.size());
  const double headway = sum.headway / (runs * (queue_length - starting_up));
  return {headway, sum.start_up / runs - starting_up * headway, sum.speed / runs};
}

}  // namespace

Discharge SaturationMeter::discharge(const Scenario& scenario, Queue queue) {
  Scenario bare{.intersection = scenario.intersection,
                .sideslip_in_course = scenario.sideslip_in_course,
                .safety = scenario.safety,
                .types = {{queued_type, queue.type}},
                .signals = {.split_phases = true, .step = scenario.signals.step, .replications = queue.runs},
                .demand = {.speed = scenario.demand.speed}};
  bare.intersection.phases.clear();  // split phases take their place, so designs on the same lanes share a measurement
  const auto junction = runner_.junction(bare, {queued_type}, {SignalPolicy::max_pressure});
  const int link = link_to_measure(bare, *junction, queue);
  queue.link = link;
  queue.driver = within_margin(scenario, queue.driver);
  return measured_.get({bare, queue}, [&] {
    return measure(runner_, bare, *junction, head_of(bare, *junction, queue, link), queue.seed);
  });
}

Entrant flow_entrant(const Scenario& scenario, const Junction& junction, const std::string& type_name, int link) {
  const Leg& from = junction.road.legs()[junction.movement_of(link).from];
  const Leg& to = junction.road.legs()[junction.movement_of(link).to];
  const VehicleType& type = scenario.types.at(type_name);
  Entrant entrant{.type_name = type_name,
                  .type = type,
                  .link = link,
                  .to_line = from.length - type.length / 2,
                  .finish = to.length + type.length / 2,
                  .exit_speed = road_speed(scenario, to, type)};
  entrant.type.max_speed = road_speed(scenario, from, type);
  return entrant;
}

}  // namespace lanefree::signals
