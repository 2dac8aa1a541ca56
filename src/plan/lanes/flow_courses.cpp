#include "plan/lanes/flow_courses.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "lanefree/error.hpp"
#include "model/arrivals.hpp"
#include "model/gates.hpp"
#include "plan/lanes/tracking.hpp"

namespace lanefree::lanes {
namespace {

constexpr int approach_speeds = 12;

/// s. Slots are booked this much farther ahead, and a vehicle from a quiet leg waits behind those already booked.
constexpr double most_time_lost = 5.0;

/// Brake on entry, roll on slowly, and speed up so as to rejoin the fastest run at the stop line or the first bend.
std::vector<Pace> slow_approaches(const Course& course) {
  const VehicleType& type = course.limits.type;
  const double entry_speed = course.runs.front().track.states.front().speed;
  const SpeedProfile fastest = speed_profile(course.limits, {entry_speed});
  double rejoin = std::min(course.to_line, course.limits.length);
  for (const Zone& zone : course.limits.zones) rejoin = std::min(rejoin, zone.from);
  const double full_speed = std::ranges::lower_bound(fastest, rejoin - 0.01, {}, &Knot::distance)->speed;
  VehicleType speeding_up = type;  // takes as far as the same change in reverse
  speeding_up.max_deceleration = type.max_acceleration;

  std::vector<Pace> paces;
  for (int level = approach_speeds - 1; level > 0; --level) {
    const double speed = entry_speed * level / approach_speeds;
    const double run_up = braking_distance(speeding_up, full_speed, 0.0, speed) + full_speed * control_step;
    const Pace pace{entry_speed, 0.0, {braking_distance(type, entry_speed, 0.0, speed), rejoin - run_up, speed}};
    if (speed < type.min_speed || pace.extra.from > pace.extra.to) break;
    if (speed_profile(course.limits, pace).back().time > fastest.back().time + most_time_lost) break;
    paces.push_back(pace);
  }
  return paces;
}

}  // namespace

std::vector<Course> flow_courses(const Site& site, int movement, int type) {
  const Scenario& scenario = site.scenario;
  const RoadMovement& way = site.road.movements()[movement];
  const Leg& from = site.road.legs()[way.from];
  const Leg& to = site.road.legs()[way.to];
  const VehicleType limited = type_on(scenario, site.road, movement, type_at(scenario, type));
  std::vector<Course> courses;
  for (const RoadLink& link : site.road.links()) {
    if (link.movement != movement) continue;
    std::optional<Course> course = fit_course(site, {.link = link,
                                                     .type = limited,
                                                     .start = site.road.incoming(way.from, link.from_lane, from.length),
                                                     .goal = site.road.outgoing(way.to, link.to_lane, to.length),
                                                     .start_speed = road_speed(scenario, from, limited),
                                                     .goal_speed = road_speed(scenario, to, limited),
                                                     .other_paces = slow_approaches});
    if (!course) continue;
    for (Run& run : course->runs) run.track = without_idle_knots(run.track);
    courses.push_back(std::move(*course));
  }
  if (!courses.empty()) return courses;
  throw InputError(fmt::format(
      "reservation keeps to lanes, and a vehicle of types.{} cannot make the movement {} (leg {} to leg {}) in its "
      "lanes, "
      "within its limits and safety.road_margin, even alone on the road; widen the lanes or the corner, take the "
      "type or the movement out of the demand, or leave the reservation controls out",
      type_name(scenario, type), way.name, from.name, to.name));
}

}  // namespace lanefree::lanes
