#include "geometry/time_to_collision.hpp"

#include <algorithm>
#include <limits>

#include "geometry/vector.hpp"

namespace lanefree {

/// They touch when their shadows overlap on all four of their axes at once.
std::optional<double> time_to_collision(const MovingBody& one, const MovingBody& other) {
  const Point forward = direction(one.pose.heading);
  const Point other_forward = direction(other.pose.heading);
  constexpr double still = 1e-9;  // m/s
  double from = 0.0;
  double until = std::numeric_limits<double>::infinity();
  for (const Point axis : {forward, left_of(forward), other_forward, left_of(other_forward)}) {
    const auto reach = [&](const MovingBody& body, Point along) {
      return (body.length * std::abs(dot(axis, along)) + body.width * std::abs(cross(axis, along))) / 2;
    };
    const double touching = reach(one, forward) + reach(other, other_forward);
    const double apart = dot(axis, position(other.pose) - position(one.pose));
    const double rate = dot(axis, other.velocity - one.velocity);
    if (std::abs(rate) < still) {
      if (std::abs(apart) > touching) return std::nullopt;
      continue;
    }
    from = std::max(from, -apart / rate - touching / std::abs(rate));
    until = std::min(until, -apart / rate + touching / std::abs(rate));
  }
  return from <= until ? std::optional(from) : std::nullopt;
}

}  // namespace lanefree
