#include "signal/signal_trace.hpp"

#include <algorithm>
#include <cmath>
#include <set>

namespace lanefree::signals {
namespace {

/// The best that any of the lane's links shows.
Light light_of(const Junction& junction, int lane, const Aspects& aspects) {
  Aspect best = Aspect::red;
  for (int link = 0; link < std::ssize(aspects); ++link) {
    if (junction.lane_of(link) == lane) best = std::max(best, aspects[link]);
  }
  if (may_go(best)) return Light::green;
  return is_yellow(best) ? Light::yellow : Light::red;
}

}  // namespace

int steps_per_sample(double step) {
  constexpr double longest = 0.2001;  // s
  return std::max(1, static_cast<int>(longest / step));
}

TraceVehicle traced_vehicle(const std::string& id, const std::string& type_name, const VehicleType& type,
                            const sumo::TripResult& trip, double step) {
  TraceVehicle vehicle{id, type_name, type.length, type.width, trip.first_sample};
  double heading = 0.0;
  for (const sumo::Sample& sample : trip.samples) {
    vehicle.samples.push_back({sumo::centre_pose(sample, type.length, heading), sample.speed});
    heading = vehicle.samples.back().pose.heading;
  }
  for (std::size_t index = 0; index + 1 < vehicle.samples.size(); ++index) {
    TraceSample& now = vehicle.samples[index];
    TraceSample& next = vehicle.samples[index + 1];
    const double turned = (next.pose.heading - now.pose.heading) * (type.front_axle + type.rear_axle);
    const double driven = (now.speed + next.speed) / 2 * step;
    now.acceleration = next.acceleration = (next.speed - now.speed) / step;
    now.steering = next.steering = driven > 0.01 ? std::atan(turned / driven) : now.steering;
  }
  return vehicle;
}

std::vector<SignalHead> signal_heads(const Junction& junction, const std::vector<sumo::AspectChange>& changes,
                                     double from, double to) {
  std::vector<SignalHead> heads;
  std::set<int> lanes;
  for (int link = 0; link < std::ssize(junction.links) && !changes.empty(); ++link) {
    if (!lanes.insert(junction.lane_of(link)).second) continue;
    SignalHead head{junction.stop_line(link), junction.road.legs()[junction.movement_of(link).from].lane_width};
    for (const sumo::AspectChange& change : changes) {
      if (change.time > to) break;
      if (change.time <= from) head.changes.clear();
      const Light light = light_of(junction, junction.lane_of(link), change.aspects);
      if (!head.changes.empty() && head.changes.back().light == light) continue;
      head.changes.push_back({std::max(0.0, change.time - from), light});
    }
    heads.push_back(std::move(head));
  }
  return heads;
}

Trace batch_trace(const Junction& junction, const std::vector<Entrant>& entrants, const sumo::Job& job,
                  const sumo::JobResult& result) {
  Trace trace{.step = job.recording.every * job.program.settings.step,
              .crossing_time = sumo::crossing_time(result).value_or(result.end_time),
              .signal_heads = signal_heads(junction, result.changes, 0.0, result.end_time)};
  for (std::size_t index = 0; index < entrants.size(); ++index) {
    if (result.trips[index].samples.empty()) continue;  // in gridlock, it never entered
    const Entrant& entrant = entrants[index];
    trace.vehicles.push_back(
        traced_vehicle(entrant.id, entrant.type_name, entrant.type, result.trips[index], trace.step));
  }
  return trace;
}

}  // namespace lanefree::signals
