#include "verify/contact_judge.hpp"

#include <algorithm>
#include <cmath>

#include "base/invariant.hpp"
#include "geometry/polygon.hpp"
#include "geometry/time_to_collision.hpp"
#include "model/dynamics.hpp"
#include "model/road.hpp"

namespace lanefree {
namespace contact {
namespace {

constexpr double farthest_gap = 5.0;     // m
constexpr double gap_tolerance = 0.005;  // m, on the least gap
constexpr double graze = 1e-4;           // m of travel within which a step is not halved again

Point centre(const State& state) { return {state.x, state.y}; }

/// One body in one step.
struct Stride {
  const DrivenPath& path;
  std::int64_t step;

  const State& from() const { return path.at(step); }
  const State& to() const { return path.at(step + 1); }
  Point shift() const { return centre(to()) - centre(from()); }

  /// m that its turning moves a corner.
  double swing(double radius) const { return radius * std::abs(to().heading - from().heading); }

  std::array<Point, 4> body(double share) const {
    const Point at = centre(from()) + share * shift();
    return rectangle({at.x, at.y, std::lerp(from().heading, to().heading, share)}, path.length, path.width);
  }
};

bool is_on_foot(const DrivenPath& path) { return path.kind == RoadUserKind::pedestrian; }

double radius_of(const DrivenPath& path) { return std::hypot(path.length, path.width) / 2; }

struct Sampled {
  double share = 0.0;
  double gap = 0.0;
};

/// The least of `least` and the gaps between two samples. A gap changes by at most `travel` in a whole step.
template <class Gap>
double least_between(const Gap& gap_at, double travel, Sampled from, Sampled to, double least) {
  least = std::min({least, from.gap, to.gap});
  const double reach = travel * (to.share - from.share);
  const double bound = (from.gap + to.gap - reach) / 2;
  if (least <= 0 || reach < graze || bound > std::max(least - gap_tolerance, 0.0)) return least;
  const double share = (from.share + to.share) / 2;
  const Sampled middle{share, gap_at(share)};
  return least_between(gap_at, travel, middle, to, least_between(gap_at, travel, from, middle, least));
}

template <class Gap>
double least_in_step(const Gap& gap_at, double travel, double least) {
  return least_between(gap_at, travel, {0.0, gap_at(0.0)}, {1.0, gap_at(1.0)}, least);
}

Point velocity(const State& state) { return state.speed * direction(state.heading + state.sideslip); }

}  // namespace
}  // namespace contact

ContactJudge::ContactJudge(const Scenario& scenario) {
  for (const Polygon& polygon : kerbs(scenario)) kerbs_.push_back(anticlockwise(polygon));
}

void ContactJudge::add(DrivenPath path) {
  LANEFREE_INVARIANT(inside_.empty() || inside_.back().first_step <= path.first_step);
  inside_.remove_if([&](const DrivenPath& other) { return other.end_step() <= path.first_step; });
  for (const DrivenPath& other : inside_) {
    if (!contact::is_on_foot(other) || !contact::is_on_foot(path)) judge_pair(other, path);
    if ((other.kind == RoadUserKind::automated) != (path.kind == RoadUserKind::automated)) time_collisions(other, path);
  }
  findings_.kerb_strikes += !contact::is_on_foot(path) && strikes_kerb(path) ? 1 : 0;
  inside_.push_back(std::move(path));
}

void ContactJudge::judge_pair(const DrivenPath& first, const DrivenPath& second) {
  const double first_radius = contact::radius_of(first);
  const double second_radius = contact::radius_of(second);
  std::optional<double>& least_gap =
      contact::is_on_foot(first) || contact::is_on_foot(second) ? findings_.least_pedestrian_gap : findings_.least_gap;
  // After a contact the least gap is settled, and only other contacts are looked for.
  double least = std::max(least_gap.value_or(contact::farthest_gap), contact::graze);
  for (std::int64_t step = second.first_step; step + 1 < std::min(first.end_step(), second.end_step()); ++step) {
    const contact::Stride one{first, step};
    const contact::Stride other{second, step};
    const double travel = norm(one.shift() - other.shift()) + one.swing(first_radius) + other.swing(second_radius);
    const double apart = norm(contact::centre(one.from()) - contact::centre(other.from()));
    if (apart - first_radius - second_radius - travel > least) continue;
    const auto gap_at = [&](double share) { return signed_distance(one.body(share), other.body(share)); };
    least = contact::least_in_step(gap_at, travel, least);
    if (least > 0) continue;
    findings_.impacts.push_back({step, norm(contact::velocity(one.from()) - contact::velocity(other.from()))});
    break;
  }
  if (least < least_gap.value_or(contact::farthest_gap)) least_gap = std::max(least, 0.0);
}

void ContactJudge::time_collisions(const DrivenPath& first, const DrivenPath& second) {
  constexpr int every = 4;  // steps, which is 0.1 s
  std::optional<double>& least = findings_.least_time_to_collision;
  const auto body_of = [](const DrivenPath& path, std::int64_t step) {
    return MovingBody{pose_of(path.at(step)), path.length, path.width, contact::velocity(path.at(step))};
  };
  const double radii = contact::radius_of(first) + contact::radius_of(second);
  for (std::int64_t step = second.first_step; step < std::min(first.end_step(), second.end_step()); step += every) {
    const double known = least.value_or(longest_time_to_collision);
    const double apart = norm(contact::centre(first.at(step)) - contact::centre(second.at(step)));
    if (apart - radii > known * (first.at(step).speed + second.at(step).speed)) continue;
    const std::optional<double> time = time_to_collision(body_of(first, step), body_of(second, step));
    if (time && *time < known) least = time;
  }
}

bool ContactJudge::strikes_kerb(const DrivenPath& path) const {
  const double radius = contact::radius_of(path);
  for (std::int64_t step = path.first_step; step + 1 < path.end_step(); ++step) {
    const contact::Stride stride{path, step};
    const double travel = norm(stride.shift()) + stride.swing(radius);
    const std::array<Point, 4> body = stride.body(0.0);
    for (const Polygon& kerb : kerbs_) {
      if (lies_outside(body, kerb, travel)) continue;
      const auto gap_at = [&](double share) { return signed_distance(stride.body(share), kerb); };
      if (contact::least_in_step(gap_at, travel, contact::graze) <= 0) return true;
    }
  }
  return false;
}

}  // namespace lanefree
