#include "signal/signal_trace.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "geometry/vector.hpp"

namespace lanefree::signals {
namespace {

/// Headings run on from `last_heading` without a jump, as a plan's do.
Pose centre_pose(const sumo::Sample& sample, double length, double last_heading) {
  const double heading = last_heading + wrap_angle((90.0 - sample.angle) * std::numbers::pi / 180 - last_heading);
  const Point centre = Point{sample.x, sample.y} - length / 2 * direction(heading);
  return {centre.x, centre.y, heading};
}

TraceVehicle traced_vehicle(const Entrant& entrant, const sumo::TripResult& trip, double step) {
  const VehicleType& type = entrant.type;
  TraceVehicle vehicle{entrant.id, entrant.type_name, type.length, type.width, trip.first_sample};
  double heading = 0.0;
  for (const sumo::Sample& sample : trip.samples) {
    vehicle.samples.push_back({centre_pose(sample, type.length, heading), sample.speed});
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

Light light_of(Aspect aspect) {
  if (may_go(aspect)) return Light::green;
  return is_yellow(aspect) ? Light::yellow : Light::red;
}

/// Every lane has one link straight on, and its other links change with that one.
std::vector<SignalHead> signal_heads(const Intersection& intersection, const std::vector<sumo::AspectChange>& changes) {
  std::vector<SignalHead> heads;
  const std::vector<Movement> all = movements(intersection);
  for (std::size_t link = 0; link < all.size(); ++link) {
    if (all[link].turn != Turn::through) continue;
    SignalHead head{stop_line(intersection, all[link].arm, all[link].lane), intersection.lane_width};
    for (const sumo::AspectChange& change : changes) {
      const Light light = light_of(change.aspects[link]);
      if (head.changes.empty() || head.changes.back().light != light) head.changes.push_back({change.time, light});
    }
    heads.push_back(std::move(head));
  }
  return heads;
}

}  // namespace

int steps_per_sample(double step) {
  constexpr double longest = 0.2001;  // s
  return std::max(1, static_cast<int>(longest / step));
}

Trace signal_trace(const Intersection& intersection, const std::vector<Entrant>& entrants, const sumo::Job& job,
                   const sumo::JobResult& result) {
  Trace trace{.step = job.record_every * job.program.settings.step,
              .crossing_time = sumo::crossing_time(result).value_or(result.end_time),
              .signal_heads = signal_heads(intersection, result.changes)};
  for (std::size_t index = 0; index < entrants.size(); ++index) {
    if (result.trips[index].samples.empty()) continue;  // in gridlock, it never entered
    trace.vehicles.push_back(traced_vehicle(entrants[index], result.trips[index], trace.step));
  }
  return trace;
}

}  // namespace lanefree::signals
