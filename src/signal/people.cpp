#include "signal/people.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/file_writer.hpp"
#include "io/csv.hpp"
#include "signal/sumo/footways.hpp"

namespace lanefree::signals {
namespace {

/// Linear between SUMO's steps.
void write_motion(FileWriter& file, const std::string& id, const Body& body, const sumo::Motion& motion, double step) {
  const std::string cell = csv_cell(id);
  const auto last = static_cast<double>(motion.states.size()) - 1;
  std::string rows;
  constexpr double rounding = 1e-6;
  for (auto row = static_cast<int>(std::ceil(motion.first_step * step / driven_interval - rounding));; ++row) {
    const double place = std::max(row * driven_interval / step - motion.first_step, 0.0);
    if (place > last + rounding) break;
    const auto& from = motion.states[static_cast<std::size_t>(place)];
    const auto& to = motion.states[static_cast<std::size_t>(std::min(place + 1, last))];
    const auto part = [&](int index) { return std::lerp(from.at(index), to.at(index), place - std::floor(place)); };
    fmt::format_to(std::back_inserter(rows), "{},{:.2f},{:.3f},{:.3f},{:.4f},{},{},{:.2f}\n", cell,
                   row * driven_interval, part(0), part(1), part(2), body.length, body.width, part(3));
  }
  file.write(rows);
}

void write_driven(const Scenario& scenario, const Road& road, const SimulatedFlowRequest& request,
                  const sumo::PeopleResult& result, double step) {
  FileWriter file(request.driven);
  file.write("id,time,x,y,heading,length,width,speed\n");
  for (std::size_t index = 0; index < result.vehicles.size(); ++index) {
    const Arrival& arrival = request.flow.arrivals[index];
    const VehicleType& type = type_at(scenario, arrival.type);
    write_motion(file, arrival_id(road, arrival, index), {type.length, type.width}, result.vehicles[index], step);
  }
  for (std::size_t index = 0; index < result.people.size(); ++index) {
    write_motion(file, pedestrian_id(road, request.flow.people[index], index), {pedestrian_size, pedestrian_size},
                 result.people[index], step);
  }
  file.finish();
}

/// From when they came. Until they step off they stand at their own place on the kerb.
TraceVehicle traced_person(const sumo::Job& job, const Pedestrian& person, const sumo::Motion& motion) {
  TraceVehicle traced{"", "pedestrian", pedestrian_size, pedestrian_size, 0, {}, RoadUserKind::pedestrian};
  const Crosswalk& crosswalk = *std::ranges::find(job.people.crosswalks, person.leg, &Crosswalk::leg);
  const Pose kerb = pose_on(walk_of(crosswalk, person, 0.0), 0.0);
  const sumo::Recording& recording = job.recording;
  const double came = person.time / job.program.settings.step;
  traced.first_step = static_cast<int>(std::max(std::ceil((came - recording.first) / recording.every), 0.0));
  for (int step = recording.first + traced.first_step * recording.every; step <= recording.last;
       step += recording.every) {
    const int walked = motion.states.empty() ? -1 : step - motion.first_step;
    if (walked >= std::ssize(motion.states)) break;
    if (walked < 0) {
      traced.samples.push_back({kerb});
    } else {
      const auto [x, y, heading, speed] = motion.states[walked];
      traced.samples.push_back({{x, y, heading}, speed});
    }
  }
  return traced;
}

void trace_people(Trace& trace, const Road& road, const sumo::Job& job, const sumo::PeopleResult& result) {
  for (std::size_t index = 0; index < result.people.size(); ++index) {
    TraceVehicle person = traced_person(job, job.people.arrivals[index], result.people[index]);
    person.id = pedestrian_id(road, job.people.arrivals[index], index);
    if (!person.samples.empty()) trace.vehicles.push_back(std::move(person));
  }
  const double from = job.recording.first * job.program.settings.step;
  for (std::size_t crossing = 0; crossing < result.lights.size(); ++crossing) {
    WalkSignal& signal = trace.walk_signals.emplace_back(WalkSignal{job.people.crosswalks[crossing].area()});
    for (const LightChange& change : result.lights[crossing]) {
      if (change.time > from + trace.crossing_time) break;
      if (change.time <= from) signal.changes.clear();
      signal.changes.push_back({std::max(0.0, change.time - from), change.light});
    }
  }
}

}  // namespace

void add_people(sumo::Job& job, const Scenario& scenario, const SimulatedFlowRequest& request,
                std::vector<Crosswalk> crosswalks) {
  constexpr double human_margin = 1.0;  // m
  if (crosswalks.empty()) return;
  job.people = {.crosswalks = std::move(crosswalks),
                .arrivals = {request.flow.people.begin(), request.flow.people.end()},
                .drivers = request.drivers,
                .margin = request.drivers == RoadUserKind::automated ? scenario.crossings.margin : human_margin,
                .keeps_motions = !request.driven.empty()};
  sumo::add_footways(job);
}

void read_people(SimulatedFlow& flow, const Scenario& scenario, const Road& road, const SimulatedFlowRequest& request,
                 const sumo::Job& job, const sumo::JobResult& result) {
  if (job.people.crosswalks.empty()) return;
  flow.walks = result.people.walks;
  const auto entered = [](const std::vector<Passage>& passages) {
    return static_cast<int>(
        std::ranges::count_if(passages, [](const Passage& one) { return one.entered.has_value(); }));
  };
  const BodyFindings& found = result.people.findings;
  flow.driven =
      flow::DrivenOutcome{.contacts = found.contacts,
                          .least_gap = found.least_gap,
                          .vehicles = entered(flow.passages),
                          .pedestrians = entered(flow.walks),
                          .human_drivers = request.drivers == RoadUserKind::human ? entered(flow.passages) : 0,
                          .least_pedestrian_gap = found.least_pedestrian_gap,
                          .least_time_to_collision = found.least_time_to_collision};
  if (flow.trace) trace_people(*flow.trace, road, job, result.people);
  if (!request.driven.empty()) write_driven(scenario, road, request, result.people, job.program.settings.step);
}

}  // namespace lanefree::signals
