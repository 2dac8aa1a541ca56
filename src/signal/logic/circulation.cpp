#include "signal/logic/circulation.hpp"

#include <algorithm>
#include <limits>

#include "geometry/vector.hpp"
#include "signal/logic/gap_acceptance.hpp"
#include "signal/logic/shared_stretch.hpp"

namespace lanefree::signals {
namespace {

/// s from the give-way line within which a driver makes up its mind. One who finds a gap there hardly slows.
constexpr double decision_time = 1.5;

/// m short of the line at which a driver waits.
constexpr double line_gap = 0.3;

/// s of a critical headway that go by before the driver sets off, while the vehicle ahead of the gap clears the entry.
/// It is fitted to the capacity manual's curve for a ring of one lane.
constexpr double clearing_time = 1.1;

/// The position at which another link crosses the radius through a link's give-way line, on its way round.
std::optional<double> passing_point(const LinkGeometry& entry, const LinkGeometry& other) {
  if (entry.leg == other.leg) return std::nullopt;
  Point line = entry.path.front();
  double driven = 0.0;
  for (std::size_t end = 1; end < entry.path.size() && driven < entry.waiting_point; ++end) {
    driven += norm(entry.path[end] - line);
    line = entry.path[end];
  }
  double position = 0.0;
  for (std::size_t end = 1; end < other.path.size(); ++end) {
    const Point from = other.path[end - 1];
    const Point to = other.path[end];
    if (cross(line, from) * cross(line, to) <= 0 && dot(line, to) > 0 && norm(to) < norm(line)) return position;
    position += norm(to - from);
  }
  return std::nullopt;
}

}  // namespace

Circulation::Circulation(const JunctionGeometry& geometry, const std::vector<Link>& links, double step)
    : geometry_(geometry),
      links_(links),
      step_(step),
      areas_(geometry),
      last_entries_(links.size(), -std::numeric_limits<double>::infinity()) {
  for (const LinkGeometry& entry : geometry.links) {
    auto& points = passing_points_.emplace_back();
    for (const LinkGeometry& other : geometry.links) points.push_back(passing_point(entry, other));
  }
}

void Circulation::drop_those_gone() {
  std::erase_if(users_, [&](const auto& entry) { return entry.second.position > areas_.end_of(entry.second.place()); });
  std::erase_if(order_, [&](const Precedence& pair) {
    return !users_.contains(pair.follower) || !users_.contains(pair.leader) ||
           users_.at(pair.leader).position > pair.stretch->back().last;
  });
}

const std::vector<ConflictArea>& Circulation::stretches(const RoadUser& follower, const RoadUser& leader) {
  const auto [known, is_new] =
      stretches_.try_emplace({follower.link, follower.performance.body, leader.link, leader.performance.body});
  if (is_new) known->second = shared_stretches(areas_.between(follower.place(), leader.place()));
  return known->second;
}

/// Adds who follows whom to `order`. False if the other is too near for a driver who is `arrival` seconds from its
/// line.
bool Circulation::settle_order(const RoadUser& user, double arrival, const RoadUser& other,
                               std::vector<Precedence>& order) {
  // Of two from different legs, the one with farther to go to a stretch comes from upstream of the other's entry.
  const bool same_leg = geometry_.links[user.link].leg == geometry_.links[other.link].leg;
  const auto is_upstream = [&](double its_start, double own_start) { return !same_leg && its_start > own_start; };
  std::optional<double> passing = passing_points_[user.link][other.link];
  for (const ConflictArea& stretch : stretches(user, other)) {
    if (!passing && is_upstream(stretch.front().first, stretch.front().at)) passing = stretch.front().first;
  }
  const double lag = passing ? earliest_time(other, *passing) - arrival : 0.0;
  const bool goes_first = lag > 0;
  if (goes_first && lag < critical_headway(geometry_, user) - clearing_time) return false;

  for (const ConflictArea& stretch : stretches(user, other)) {
    if (goes_first && is_upstream(stretch.front().first, stretch.front().at)) continue;
    order.push_back({user.id, other.id, &stretch});
  }
  if (!goes_first) return true;
  for (const ConflictArea& stretch : stretches(other, user)) {
    if (!is_upstream(stretch.front().at, stretch.front().first)) continue;
    if (speed_behind(stretch, other, user, step_) < other.speed) return false;
    order.push_back({other.id, user.id, &stretch});
  }
  return true;
}

bool Circulation::admit(double time, const RoadUser& user) {
  const double arrival = earliest_time(user, geometry_.links[user.link].waiting_point);
  double& last_entry = last_entries_[links_[user.link].from_lane];
  const double due = last_entry + follow_up_headway(geometry_, user);
  if (arrival > decision_time || time + arrival < due) return false;
  std::vector<Precedence> order;
  for (const auto& [id, other] : users_) {
    if (!settle_order(user, arrival, other, order)) return false;
  }
  // A queue's headways are not rounded up to whole steps.
  last_entry = time + arrival < due + step_ ? due : time + arrival;
  order_.insert(order_.end(), order.begin(), order.end());
  users_.emplace(user.id, user);
  return true;
}

double Circulation::highest_speed(const RoadUser& user) const {
  if (!users_.contains(user.id)) return speed_to_stop(user, geometry_.links[user.link].waiting_point - line_gap, step_);
  double speed = std::numeric_limits<double>::infinity();
  for (const Precedence& pair : order_) {
    if (pair.follower != user.id) continue;
    speed = std::min(speed, speed_behind(*pair.stretch, user, users_.at(pair.leader), step_));
  }
  return speed;
}

}  // namespace lanefree::signals
