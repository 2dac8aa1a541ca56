#include "signal/flow_result.hpp"

#include <algorithm>

#include "signal/logic/crossing_places.hpp"
#include "signal/notes.hpp"
#include "signal/people.hpp"
#include "signal/signal_trace.hpp"

namespace lanefree::signals {
namespace {

/// A link's signal over some time.
struct Showing {
  double seconds = 0.0;
  double green = 0.0;  ///< s
  int starts = 0;      ///< of greens
};

/// Over the whole cycles between two times, or over all of that time where there is none.
Showing showing_of(const std::vector<sumo::AspectChange>& changes, int link, double from, double to) {
  std::vector<double> starts;
  for (std::size_t index = 1; index < changes.size(); ++index) {
    const bool starts_now = may_go(changes[index].aspects[link]) && !may_go(changes[index - 1].aspects[link]);
    if (starts_now && changes[index].time >= from && changes[index].time <= to) starts.push_back(changes[index].time);
  }
  Showing showing{.starts = static_cast<int>(starts.size())};
  if (starts.size() > 1) {
    from = starts.front();
    to = starts.back();
    --showing.starts;
  }
  showing.seconds = std::max(0.0, to - from);
  for (std::size_t index = 0; index < changes.size(); ++index) {
    const double end = index + 1 < changes.size() ? std::min(changes[index + 1].time, to) : to;
    if (may_go(changes[index].aspects[link])) showing.green += std::max(0.0, end - std::max(changes[index].time, from));
  }
  return showing;
}

/// Seconds by which a green's effective length passes its own. Those too near to stop go on into the yellow. The start
/// loses the first vehicles' longer headways, and on average the end falls half a headway after a vehicle.
double green_gained(const Discharge& discharge, const VehicleType& type) {
  return discharge.speed / (2 * type.max_deceleration) - discharge.start_up - discharge.headway / 2;
}

bool has_lanes_to_itself(const Junction& junction, int movement, const std::vector<bool>& in_use) {
  for (const int link : junction.links_of(movement)) {
    if (junction.geometry.links[link].turns_on_red) return false;
    for (const SignalCrossing& crossing : junction.layout.crossings) {
      const Aspects beside = aspects_of(junction.layout, concurrent_phases(junction.layout, crossing.phase));
      if (crossing.exits[link] && may_go(beside[link])) return false;
    }
    for (int other = 0; other < std::ssize(junction.links); ++other) {
      if (other == link || !in_use[junction.links[other].movement]) continue;
      const auto gives_way = [&](const Stage& stage) {
        const Aspects aspects = aspects_of(junction.layout, stage);
        return aspects[link] == Aspect::give_way && may_go(aspects[other]);
      };
      if (junction.lane_of(other) == junction.lane_of(link)) return false;
      if (junction.conflicts[link][other] && std::ranges::any_of(stages_of(junction.layout), gives_way)) return false;
    }
  }
  return true;
}

/// The mean of the movement's lanes.
MovementTiming timing_of(const Scenario& scenario, const FlowSetup& setup, int movement,
                         const SimulatedFlowRequest& request, const sumo::JobResult& result) {
  const std::vector<int> links = setup.junction->links_of(movement);
  MovementTiming timing{.lanes = static_cast<int>(links.size())};
  for (const int link : links) {
    double headway = 0.0;
    double gained = 0.0;
    for (const auto& [type, share] : setup.shares) {
      headway += share * setup.discharges.at(type)[link].headway;
      gained += share * green_gained(setup.discharges.at(type)[link], scenario.types.at(type));
    }
    const Showing shown =
        showing_of(result.changes, link, request.warm_up, std::min(request.flow.duration, result.end_time));
    const int cycles = std::max(shown.starts, 1);
    timing.cycle += shown.seconds / cycles / timing.lanes;
    timing.effective_green +=
        std::clamp(shown.green + shown.starts * gained, 0.0, shown.seconds) / cycles / timing.lanes;
    timing.saturation_flow += 3600 / headway / timing.lanes;
  }
  return timing;
}

std::vector<MovementTiming> timings_of(const Scenario& scenario, const FlowSetup& setup,
                                       const SimulatedFlowRequest& request, const sumo::JobResult& result) {
  std::vector<bool> in_use(setup.junction->road.movements().size());
  for (const Arrival& arrival : request.flow.arrivals) in_use[arrival.movement] = true;
  std::vector<MovementTiming> timings;
  for (int movement = 0; movement < std::ssize(in_use); ++movement) {
    timings.push_back(timing_of(scenario, setup, movement, request, result));
    timings.back().manual_applies =
        timings.back().effective_green > 0 && has_lanes_to_itself(*setup.junction, movement, in_use);
  }
  return timings;
}

Trace flow_trace(const Scenario& scenario, const Road& road, std::span<const Arrival> arrivals, const sumo::Job& job,
                 const sumo::JobResult& result) {
  const double step = job.program.settings.step;
  const double from = job.recording.first * step;
  const double to = job.recording.last * step;
  Trace trace{.step = job.recording.every * step, .crossing_time = to - from};
  for (std::size_t index = 0; index < arrivals.size(); ++index) {
    if (result.trips[index].samples.empty()) continue;
    const Arrival& arrival = arrivals[index];
    trace.vehicles.push_back(traced_vehicle(arrival_id(road, arrival, index), type_name(scenario, arrival.type),
                                            type_at(scenario, arrival.type), result.trips[index], trace.step));
  }
  return trace;
}

}  // namespace

SimulatedFlow read_passages(const Scenario& scenario, const Road& road, const SimulatedFlowRequest& request,
                            const sumo::Job& job, const sumo::JobResult& result) {
  const std::span<const Arrival> arrivals = request.flow.arrivals;
  SimulatedFlow flow{
      .passages = std::vector<Passage>(arrivals.size()), .gridlock = result.gridlock, .collisions = result.collisions};
  for (std::size_t index = 0; index < arrivals.size(); ++index) {
    const sumo::TripResult& trip = result.trips[index];
    // No one is early but for rounding, as no one is faster than the limit.
    if (trip.entry_time) flow.passages[index] = {std::max(*trip.entry_time, arrivals[index].time), trip.finish_time};
  }
  if (job.recording.every > 0) flow.trace = flow_trace(scenario, road, arrivals, job, result);
  read_people(flow, scenario, road, request, job, result);
  return flow;
}

SimulatedFlow read_flow(const Scenario& scenario, const FlowSetup& setup, const SimulatedFlowRequest& request,
                        const sumo::Job& job, const sumo::JobResult& result) {
  SimulatedFlow flow = read_passages(scenario, setup.junction->road, request, job, result);
  flow.notes = notes_on(scenario, *setup.junction, request.policy, setup.driver);
  if (has_signal(request.policy)) flow.timings = timings_of(scenario, setup, request, result);
  if (flow.trace) {
    const double step = job.program.settings.step;
    flow.trace->signal_heads = signal_heads(with_stop_lines_behind(*setup.junction, job.people.crosswalks),
                                            result.changes, job.recording.first * step, job.recording.last * step);
  }
  return flow;
}

}  // namespace lanefree::signals
