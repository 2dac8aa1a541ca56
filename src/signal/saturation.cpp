#include "signal/saturation.hpp"

#include "geometry/vector.hpp"
#include "lanefree/error.hpp"

namespace lanefree::signals {
namespace {

constexpr int queue_length = 14;
constexpr int starting_up = 4;  // vehicles, whose headways are longer

/// A queue on the south arm, whose first bumper stands a metre before the line.
std::vector<Entrant> queued(Scenario& scenario, const Queue& queue) {
  const Arm exit = exit_arm(Arm::south, queue.turn);
  const Pose line = stop_line(queue.intersection, Arm::south, 0);
  const Point goal = (half_width(queue.intersection) + 1.0) * outward(exit);
  scenario.vehicles = {{.start = {line.x, line.y - queue.type.length / 2 - 1.0, line.heading},
                        .speed = 0.0,
                        .goal = {goal.x, goal.y, 0.0}}};
  std::vector<Entrant> entrants(queue_length, line_up(scenario, queue.driver).front());
  for (int place = 0; place < queue_length; ++place) {
    entrants[place].to_line += place * (queue.type.length + entrants[place].driver.standstill_gap);
  }
  return entrants;
}

double measure(Runner& runner, const Queue& queue) {
  Scenario scenario{.intersection = queue.intersection, .safety = queue.safety, .types = {{"car", queue.type}}};
  scenario.signals.step = queue.step;
  // With no other traffic, max-pressure never ends the green.
  const Experiment experiment{queued(scenario, queue), std::vector(queue_length, 0.0), SignalPolicy::max_pressure,
                              queue.seed};
  const std::vector<sumo::JobResult> results = runner.run(runner.draw(scenario, experiment));
  double seconds = 0.0;
  for (const sumo::JobResult& result : results) {
    const auto& first = result.trips[starting_up - 1].line_time;
    const auto& last = result.trips.back().line_time;
    if (!first || !last) throw InputError("a queue of these vehicles and drivers does not move off on green in SUMO");
    seconds += *last - *first;
  }
  return seconds / static_cast<double>(results.size() * (queue_length - starting_up));
}

}  // namespace

double SaturationMeter::headway(Runner& runner, const Queue& queue) {
  for (const auto& [known, seconds] : measured_) {
    if (known == queue) return seconds;
  }
  return measured_.emplace_back(queue, measure(runner, queue)).second;
}

}  // namespace lanefree::signals
