#include "plan/dual/draft.hpp"

#include <algorithm>

#include "geometry/vector.hpp"

namespace lanefree::dual {
namespace {

/// A line of short pieces from a start to a goal.
struct Route {
  std::vector<Pose> poses;
  std::vector<double> distances;  ///< m from the start

  void extend(Point to) {
    const Point piece = to - position(poses.back());
    if (norm(piece) < 1e-6) return;
    const double heading = poses.back().heading + wrap_angle(std::atan2(piece.y, piece.x) - poses.back().heading);
    poses.push_back({to.x, to.y, heading});
    distances.push_back(distances.back() + norm(piece));
  }

  Pose at(double distance) const {
    const auto end = std::lower_bound(distances.begin(), distances.end() - 1, distance) - distances.begin();
    const Point point = position(poses[end]) - (distances[end] - distance) * direction(poses[end].heading);
    return {point.x, point.y, poses[end].heading};
  }
};

/// Straight on, round a Bézier curve where the start's and the goal's lines meet, and straight to the goal.
Route route_of(const Scenario& scenario, const Vehicle& vehicle) {
  const Point in = direction(vehicle.start.heading);
  const Point out = direction(vehicle.goal.heading);
  Point from = position(vehicle.start);
  Point to = position(vehicle.goal);
  double handle = dot(in, out) < -0.9 ? norm(from) : norm(to - from) / 3;  // a U-turn needs the junction's room
  if (std::abs(cross(in, out)) > 0.1) {
    const double before = cross(to - from, out) / cross(in, out);
    const double after = cross(in, to - from) / cross(in, out);
    const double bend = std::min({before, after, 1.5 * scenario.intersection.lane_width});
    if (bend > 0) {
      from = from + (before - bend) * in;
      to = to - (after - bend) * out;
      handle = 0.55 * bend;  // close to a circle
    }
  }
  Route route{{vehicle.start}, {0.0}};
  for (const double t : even_shares(32)) {
    const double u = 1 - t;
    route.extend(u * u * u * from + 3 * u * u * t * (from + handle * in) + 3 * u * t * t * (to - handle * out) +
                 t * t * t * to);
  }
  route.extend(position(vehicle.goal));
  return route;
}

Track plain_track(const Scene& scene, int index, double crossing_time, int intervals) {
  const Vehicle& vehicle = scene.scenario.vehicles[index];
  const VehicleType& type = scene.dynamics[index].type;
  const Route route = route_of(scene.scenario, vehicle);
  const double length = std::max(route.distances.back(), 1e-3);
  const double haste = vehicle.speed * crossing_time / length;  // above 2, even braking would end in reverse
  Track track{.id = vehicle.id};
  for (const double t : even_shares(intervals)) {
    const double done = haste <= 2 ? haste * t + (1 - haste) * t * t : 1 - std::pow(1 - t, haste);
    const double pace = haste <= 2 ? haste + 2 * (1 - haste) * t : haste * std::pow(1 - t, haste - 1);
    const Pose pose = route.at(done * length);
    track.times.push_back(t * crossing_time);
    track.states.push_back({0.0, 0.0, pace * length / crossing_time, pose.x, pose.y, pose.heading});
  }
  const double step = crossing_time / intervals;
  for (int k = 0; k < intervals; ++k) {
    State& next = track.states[k + 1];
    const double turning = (next.heading - track.states[k].heading) / step;
    next.yaw_rate = std::clamp(turning, -type.max_yaw_rate, type.max_yaw_rate);
    const double steering = (type.front_axle + type.rear_axle) * next.yaw_rate / std::max(next.speed, slip_speed_floor);
    track.controls.push_back({(next.speed - track.states[k].speed) / step, steering});
  }
  return track;
}

Track subdivided(const Dynamics& dynamics, const Track& track, int intervals) {
  Track finer{.id = track.id, .times = {0.0}};
  for (std::size_t k = 0; k < track.controls.size(); ++k) {
    const double span = track.times[k + 1] - track.times[k];
    const int parts = std::max(1, static_cast<int>(std::ceil(span / track.times.back() * intervals - 1e-6)));
    for (int part = 1; part <= parts; ++part) {
      finer.times.push_back(track.times[k] + span * part / parts);
      finer.controls.push_back(track.controls[k]);
    }
  }
  finer.states = drive(dynamics, track.states.front(), finer, finer.times);
  return finer;
}

}  // namespace

std::vector<double> even_shares(int count) {
  std::vector<double> shares(count + 1);
  for (int i = 0; i <= count; ++i) shares[i] = static_cast<double>(i) / count;
  return shares;
}

Plan plain_draft(const Scene& scene, int intervals) {
  constexpr double leisure = 1.25;  // over the longest dash, to leave time for turning and giving way
  Plan draft{.crossing_time = 0.1, .vehicles = std::vector<Track>(scene.vehicles)};
  for (int i = 0; i < scene.vehicles; ++i) {
    const Vehicle& vehicle = scene.scenario.vehicles[i];
    const double length = route_of(scene.scenario, vehicle).distances.back();
    draft.crossing_time =
        std::max(draft.crossing_time, leisure * dash_time(scene.dynamics[i].type, vehicle.speed, length));
  }
  return completed_draft(scene, draft, intervals);
}

Plan completed_draft(const Scene& scene, Plan matched, int intervals) {
  for (int i = 0; i < scene.vehicles; ++i) {
    Track& track = matched.vehicles[i];
    track = track.times.empty() ? plain_track(scene, i, matched.crossing_time, intervals)
                                : subdivided(scene.dynamics[i], track, intervals);
  }
  return matched;
}

std::vector<State> states_at(const Dynamics& dynamics, const Track& track, const std::vector<double>& shares) {
  const double rounding = 1e-9 * track.times.back();
  std::vector<State> states;
  states.reserve(shares.size());
  std::size_t knot = 0;
  State state = track.states.front();
  double now = 0.0;
  for (const double share : shares) {
    const double time = share * track.times.back();
    while (knot + 1 < track.times.size() && track.times[knot + 1] <= time + rounding) {
      state = track.states[++knot];
      now = track.times[knot];
    }
    if (time > now + rounding) {
      // Taken from the speeds, the acceleration cannot put a rough draft in reverse, where the model is unstable.
      const double acceleration =
          (track.states[knot + 1].speed - track.states[knot].speed) / (track.times[knot + 1] - track.times[knot]);
      state = dynamics.advance(state, {acceleration, track.controls[knot].steering}, time - now);
      now = time;
    }
    states.push_back(state);
  }
  return states;
}

}  // namespace lanefree::dual
