#include "signal/logic/body_watch.hpp"

#include <algorithm>
#include <cmath>

#include "geometry/polygon.hpp"
#include "geometry/time_to_collision.hpp"

namespace lanefree::signals {
namespace {

constexpr double widest_gap = 5.0;  // m

Point shift_of(const MovedBody& moved) { return position(moved.to) - position(moved.from); }

double radius_of(const Body& body) { return (body.length + body.width) / 2; }

std::array<Point, 4> corners_at(const MovedBody& moved, double share) {
  const Point centre = position(moved.from) + share * shift_of(moved);
  return rectangle({centre.x, centre.y, std::lerp(moved.from.heading, moved.to.heading, share)}, moved.body.length,
                   moved.body.width);
}

/// m from its centre that a body reaches along a unit vector, when it faces `ahead`.
double reach_along(const Body& body, Point ahead, Point axis) {
  return (body.length * std::abs(dot(ahead, axis)) + body.width * std::abs(cross(ahead, axis))) / 2;
}

}  // namespace

void BodyWatch::judge(const std::vector<MovedBody>& bodies, double step) {
  std::vector<double> radii;  // m, of a circle that holds it throughout
  radii.reserve(bodies.size());
  for (const MovedBody& one : bodies) radii.push_back(radius_of(one.body) + norm(shift_of(one)));
  for (std::size_t first = 0; first < bodies.size(); ++first) {
    const MovedBody& vehicle = bodies[first];
    if (vehicle.kind == RoadUserKind::pedestrian) continue;
    for (std::size_t second = 0; second < bodies.size(); ++second) {
      const MovedBody& other = bodies[second];
      const bool is_person = other.kind == RoadUserKind::pedestrian;
      if (!is_person && second >= first) continue;
      if (is_person && vehicle.kind == RoadUserKind::automated) judge_course(vehicle, other, step);
      const Point apart = position(vehicle.to) - position(other.to);
      const double reach = radii[first] + radii[second] +
                           (is_person ? findings_.least_pedestrian_gap : findings_.least_gap).value_or(widest_gap);
      if (dot(apart, apart) < reach * reach) judge_gap(vehicle, other, step);
    }
  }
}

void BodyWatch::judge_gap(const MovedBody& one, const MovedBody& other, double step) {
  std::optional<double>& least =
      other.kind == RoadUserKind::pedestrian ? findings_.least_pedestrian_gap : findings_.least_gap;
  // Most pairs are in line or side by side, and stay apart along one of the first body's axes.
  const Point ahead = direction(one.to.heading);
  const Point its_ahead = direction(other.to.heading);
  const double swing = radius_of(one.body) * std::abs(one.to.heading - one.from.heading) +
                       radius_of(other.body) * std::abs(other.to.heading - other.from.heading);
  for (const Point axis : {ahead, left_of(ahead)}) {
    const double apart = std::abs(dot(position(one.to) - position(other.to), axis)) -
                         reach_along(one.body, ahead, axis) - reach_along(other.body, its_ahead, axis);
    if (apart - std::abs(dot(shift_of(one) - shift_of(other), axis)) - swing > least.value_or(widest_gap)) return;
  }
  const int parts = static_cast<int>(std::ceil(step / driven_interval - 1e-6));
  for (int part = 0; part <= parts; ++part) {
    const double share = static_cast<double>(part) / parts;
    const double gap = signed_distance(corners_at(one, share), corners_at(other, share));
    if (gap < least.value_or(widest_gap)) least = std::max(gap, 0.0);
    if (gap <= 0 && touched_.insert(std::minmax(one.id, other.id)).second) ++findings_.contacts;
  }
}

void BodyWatch::judge_course(const MovedBody& vehicle, const MovedBody& person, double step) {
  const double known = findings_.least_time_to_collision.value_or(longest_time_to_collision);
  const double closing = norm(shift_of(vehicle) - shift_of(person)) / step;
  const double apart = norm(position(person.to) - position(vehicle.to));
  if (apart > known * closing + radius_of(vehicle.body) + radius_of(person.body)) return;
  const auto moving = [&](const MovedBody& one) {
    return MovingBody{one.to, one.body.length, one.body.width, 1 / step * shift_of(one)};
  };
  const std::optional<double> time = time_to_collision(moving(vehicle), moving(person));
  if (time && *time < known) findings_.least_time_to_collision = time;
}

}  // namespace lanefree::signals
