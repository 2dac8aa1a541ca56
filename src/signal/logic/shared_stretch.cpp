#include "signal/logic/shared_stretch.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace lanefree::signals {

std::vector<ConflictArea> shared_stretches(const ConflictArea& area) {
  constexpr double longest_break = 2.0;  // m; bodies that only brush touch on and off
  std::vector<ConflictArea> stretches;
  for (Contact contact : area) {
    if (stretches.empty() || contact.at > stretches.back().back().at + longest_break) {
      stretches.emplace_back();
    } else {
      contact.last = std::max(contact.last, stretches.back().back().last);
    }
    stretches.back().push_back(contact);
  }
  return stretches;
}

double limit_behind(const ConflictArea& stretch, double leader_position) {
  const auto contact = std::ranges::lower_bound(stretch, leader_position, {}, &Contact::last);
  return contact == stretch.end() ? std::numeric_limits<double>::infinity() : contact->at - ConflictAreas::spacing;
}

double speed_behind(const ConflictArea& stretch, const RoadUser& follower, const RoadUser& leader, double step) {
  constexpr double reaction = 0.3;  // s at the new speed, before it would brake
  constexpr double interval = 0.2;  // s between the moments that are tried
  const double braking = follower.performance.deceleration;
  const double leader_braking = leader.performance.deceleration;
  const double halt = leader.speed / leader_braking;
  // Over the step it covers half a step at each of its two speeds.
  const double start = follower.position + follower.speed * step / 2;
  const double lag = step / 2 + reaction;
  double speed = std::numeric_limits<double>::infinity();
  for (int moment = 0;; ++moment) {
    const double time = std::min(moment * interval, halt);
    const double limit = limit_behind(stretch, leader.position + time * (leader.speed - leader_braking * time / 2));
    if (std::isinf(limit)) return speed;
    const double room = std::max(0.0, limit - start);
    const double to_stop = std::sqrt(std::pow(braking * lag, 2) + 2 * braking * room) - braking * lag;
    if (time == halt) return std::min(speed, to_stop);
    // That limit holds until the next moment, by which the follower may not have stopped.
    const double until = std::max(time + interval, step) - step / 2;
    const double slowing = std::max(0.0, until - lag);
    speed = std::min(speed, to_stop <= braking * slowing ? to_stop : (room + braking * slowing * slowing / 2) / until);
  }
}

}  // namespace lanefree::signals
