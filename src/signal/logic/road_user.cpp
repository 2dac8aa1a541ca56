#include "signal/logic/road_user.hpp"

#include <algorithm>
#include <cmath>

namespace lanefree::signals {
namespace {

/// Seconds to cover a distance, speeding up to `top`.
double speeding_up(double distance, double speed, double acceleration, double top) {
  speed = std::min(speed, top);
  const double reached = std::min(top, std::sqrt(speed * speed + 2 * acceleration * distance));
  return (reached - speed) / acceleration + (distance - (reached * reached - speed * speed) / (2 * acceleration)) / top;
}

/// With a share of its acceleration and of its top speeds. It brakes for its turn so as to be slow enough at the line.
double travel_time(const RoadUser& user, double position, double acceleration_share, double speed_share) {
  if (position <= user.position) return 0.0;
  const double up = acceleration_share * user.performance.acceleration;
  const double down = user.performance.deceleration;
  const double before = speed_share * user.performance.entry_speed;
  const double across = speed_share * user.performance.crossing_speed;
  if (user.position >= 0) return speeding_up(position - user.position, user.speed, up, across);
  if (position <= 0) return speeding_up(position - user.position, user.speed, up, before);

  const double to_line = -user.position;
  const double speed = std::min(user.speed, before);
  const double at_line = std::min({across, before, std::sqrt(speed * speed + 2 * up * to_line)});
  const double unbounded =
      std::sqrt((2 * up * down * to_line + down * speed * speed + up * at_line * at_line) / (up + down));
  const double peak = std::max(speed, std::min(before, unbounded));
  const double braking = std::min(to_line, (peak * peak - at_line * at_line) / (2 * down));
  const double approach = to_line > braking ? speeding_up(to_line - braking, speed, up, peak) : 0.0;
  return approach + 2 * braking / (peak + at_line) + speeding_up(position, at_line, up, across);
}

}  // namespace

bool has_parted(const JunctionGeometry& geometry, const RoadUser& user) {
  constexpr double parting = 5.0;  // m past the junction's edge
  return user.position - user.performance.length >= geometry.links[user.link].lead_in + parting;
}

double earliest_time(const RoadUser& user, double position) { return travel_time(user, position, 1.0, 1.0); }

double latest_time(const RoadUser& user, double position) {
  if (position <= user.position) return 0.0;
  if (position > user.held_at) return std::numeric_limits<double>::infinity();
  const Driver& driver = user.performance.driver;
  // Krauss's dawdling takes half of the imperfection off the acceleration on average, and a little off the speed.
  const double own = (user.is_standing() ? driver.start_delay : 0.0) +
                     travel_time(user, position, 0.95 - 0.55 * driver.imperfection, 0.99 - 0.08 * driver.imperfection);
  if (user.leader == nullptr) return own;
  // Newell's rule: a follower repeats its leader's motion, a time gap later and a length behind.
  const double ahead = position + user.leader->performance.length + driver.standstill_gap;
  return ahead > user.leader->position ? std::max(own, latest_time(*user.leader, ahead) + driver.time_gap) : own;
}

double speed_to_stop(const RoadUser& user, double position, double step) {
  const double braking = user.performance.deceleration;
  const double room = std::max(0.0, position - user.position - user.speed * step / 2);
  return std::sqrt(std::pow(braking * step / 2, 2) + 2 * braking * room) - braking * step / 2;
}

}  // namespace lanefree::signals
