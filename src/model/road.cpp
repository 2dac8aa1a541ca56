#include "model/road.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "geometry/vector.hpp"
#include "model/key_error.hpp"
#include "model/road_check.hpp"
#include "model/road_links.hpp"
#include "model/road_shape.hpp"

namespace lanefree {
namespace {

/// Radians, positive to the left.
double bend_between(const Leg& from, const Leg& to) {
  return wrap_angle(to.direction - from.direction - std::numbers::pi);
}

/// Straight on is the one way out that bends least, if that is by no more than about 45°.
Turn turn_of(const std::vector<Leg>& legs, const Leg& from, const Leg& to) {
  const double bend = bend_between(from, to);
  const bool straightest = std::ranges::none_of(legs, [&](const Leg& other) {
    return &other != &to && other.lanes_out > 0 && std::abs(bend_between(from, other)) < std::abs(bend) + 1e-3;
  });
  if (straightest && std::abs(bend) < 0.8) return Turn::through;
  if (std::abs(bend) > std::numbers::pi - 1e-3) return to.offset > from.offset ? Turn::right : Turn::left;
  return bend > 0 ? Turn::left : Turn::right;
}

bool is_allowed(const Intersection& intersection, const Way& way) {
  if (std::ranges::find(intersection.banned, way) != intersection.banned.end()) return false;
  const auto leaves = [&](const Connection& connection) { return connection.way.from == way.from; };
  const auto takes = [&](const Connection& connection) { return connection.way == way; };
  return std::ranges::none_of(intersection.connections, leaves) || std::ranges::any_of(intersection.connections, takes);
}

/// For each leg, from the kerb side to the far side.
std::vector<RoadMovement> allowed_movements(const Intersection& intersection, const std::vector<Leg>& legs) {
  std::vector<RoadMovement> movements;
  const int count = static_cast<int>(legs.size());
  for (int from = 0; from < count; ++from) {
    if (legs[from].lanes_in == 0) continue;
    for (int step = 1; step < count; ++step) {
      const int to = (from + (intersection.left_hand ? count - step : step)) % count;
      const Way way{legs[from].name, legs[to].name};
      if (legs[to].lanes_out == 0 || !is_allowed(intersection, way)) continue;
      movements.push_back({from, to, turn_of(legs, legs[from], legs[to]), way_name(way)});
    }
    if (movements.empty() || movements.back().from != from) {
      throw KeyError("legs." + legs[from].name, "", "its traffic has no way out; allow it one, or set lanes_in = 0",
                     {"intersection.banned", "connections"});
    }
  }
  if (movements.empty()) throw KeyError("legs", "", "no leg has lanes in");
  return movements;
}

/// Only where every approach has a point of the compass to itself, and no two of its movements turn the same way.
void give_compass_names(const std::vector<Leg>& legs, std::vector<RoadMovement>& movements) {
  std::vector<std::string> names;
  std::set<int> approaches;
  std::set<char> bounds;
  for (const RoadMovement& movement : movements) {
    const Point out = outward(legs[movement.from]);
    const char bound = std::abs(out.y) >= std::abs(out.x) ? (out.y < 0 ? 'N' : 'S') : (out.x < 0 ? 'E' : 'W');
    names.push_back({bound, 'B', "URTL"[static_cast<int>(movement.turn)]});
    approaches.insert(movement.from);
    bounds.insert(bound);
  }
  if (bounds.size() < approaches.size() || std::set(names.begin(), names.end()).size() < names.size()) return;
  for (std::size_t i = 0; i < names.size(); ++i) movements[i].name = names[i];
}

/// `side` is 1 for the lanes on the left, looking out, and -1 for those on the right.
Pose lane_pose(const Leg& leg, int lanes, int lane, double distance, double side, Point forward) {
  const Point middle =
      leg_point(leg, leg.setback + distance, side * (leg.median / 2 + (lanes - lane - 0.5) * leg.lane_width));
  forward = forward + Point{};  // adding zero clears negative zeros
  return {middle.x, middle.y, std::atan2(forward.y, forward.x)};
}

}  // namespace

Road::Road(const Intersection& intersection) : left_hand_(intersection.left_hand) {
  check_road_parts(intersection);
  legs_ = placed_legs(intersection);
  kerb_lines(intersection, legs_);  // for its check
  for (const Way& way : intersection.banned) check_way(legs_, "intersection.banned", way);
  for (const Connection& connection : intersection.connections) {
    check_way(legs_, "connections." + way_name(connection.way), connection.way);
  }
  movements_ = allowed_movements(intersection, legs_);
  give_compass_names(legs_, movements_);
  links_ = lane_links(*this, intersection.connections);
}

std::optional<int> Road::find_leg(const std::string& name) const {
  const auto found = std::ranges::find(legs_, name, &Leg::name);
  if (found == legs_.end()) return std::nullopt;
  return static_cast<int>(found - legs_.begin());
}

std::optional<int> Road::find_movement(int from, int to) const {
  for (int i = 0; i < std::ssize(movements_); ++i) {
    if (movements_[i].from == from && movements_[i].to == to) return i;
  }
  return std::nullopt;
}

std::optional<int> Road::find_movement(const Way& way) const {
  return find_movement(find_leg(way.from).value_or(-1), find_leg(way.to).value_or(-1));
}

Way Road::way_of(int movement) const {
  return {legs_[movements_[movement].from].name, legs_[movements_[movement].to].name};
}

Pose Road::incoming(int leg, int lane, double distance) const {
  return lane_pose(legs_[leg], legs_[leg].lanes_in, lane, distance, left_hand_ ? -1 : 1, -1.0 * outward(legs_[leg]));
}

Pose Road::outgoing(int leg, int lane, double distance) const {
  return lane_pose(legs_[leg], legs_[leg].lanes_out, lane, distance, left_hand_ ? 1 : -1, outward(legs_[leg]));
}

std::optional<LegPlace> Road::place_of(Point point) const {
  for (int i = 0; i < std::ssize(legs_); ++i) {
    const Leg& leg = legs_[i];
    const Point along = outward(leg);
    const double distance = dot(along, point) - leg.setback;
    const double left = cross(along, point) - leg.offset;
    if (distance > 0 && left <= left_width(leg, left_hand_) && -left <= right_width(leg, left_hand_) &&
        std::abs(left) >= leg.median / 2) {
      return LegPlace{i, distance};
    }
  }
  return std::nullopt;
}

}  // namespace lanefree
