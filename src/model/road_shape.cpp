#include "model/road_shape.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "geometry/outline.hpp"
#include "geometry/polygon.hpp"
#include "model/key_error.hpp"
#include "model/limits.hpp"

namespace lanefree {
namespace {

constexpr double half_turn = std::numbers::pi;

/// One side of a leg.
struct KerbEdge {
  Point origin;
  Point along;
  Point at(double out) const { return origin + out * along; }
};

/// The kerb between two neighbouring legs.
struct KerbCorner {
  std::vector<Point> line;  ///< from the first leg's left edge to the second's right edge
  double first_end = 0.0;   ///< m out along the first leg to where the corner is over
  double second_end = 0.0;
  double first_meeting = 0.0;  ///< m out to where the legs part; a stop line cannot be nearer
  double second_meeting = 0.0;
};

std::vector<Leg> cross_legs(const Intersection& cross) {
  std::vector<Leg> legs;
  legs.reserve(4);
  for (int i = 0; i < 4; ++i) {
    legs.push_back({.name = std::string(1, "SENW"[i]),
                    .direction = (i - 1) * half_turn / 2,
                    .length = cross.arm_length,
                    .lanes_in = cross.lanes,
                    .lanes_out = cross.lanes,
                    .lane_width = cross.lane_width,
                    .kerb_radius = cross.kerb_radius});
  }
  return legs;
}

/// Parallel legs go by their offsets.
void sort_anticlockwise(std::vector<Leg>& legs) {
  const std::string first = legs.front().name;
  std::ranges::stable_sort(legs, {}, [](const Leg& leg) {
    const Point horizon = leg_point(leg, 1e6, 0);
    return std::atan2(horizon.y, horizon.x);
  });
  std::rotate(legs.begin(), std::ranges::find(legs, first, &Leg::name), legs.end());
}

/// Where the two edges meet, rounded off by chords of the first leg's kerb radius.
KerbCorner rounded_corner(const KerbEdge& first, LineCrossing meeting, double angle, double radius) {
  if (radius == 0 || angle > half_turn - 0.02) {
    return {{first.at(meeting.s)}, meeting.s, meeting.t, meeting.s, meeting.t};
  }
  const double tangent = radius / std::tan(angle / 2);
  KerbCorner corner{{}, meeting.s + tangent, meeting.t + tangent, meeting.s, meeting.t};
  const Point inward = left_of(first.along);
  const Point centre = first.at(corner.first_end) + radius * inward;
  const int chords = static_cast<int>(std::ceil((half_turn - angle) / 0.4));
  for (int i = 0; i <= chords; ++i) {
    const double swept = (half_turn - angle) * i / chords;
    corner.line.push_back(centre - radius * (std::cos(swept) * inward + std::sin(swept) * first.along));
  }
  return corner;
}

struct OutlineHit {
  double out = 0.0;    ///< m along the edge
  double place = 0.0;  ///< round the outline: the number of a side, and the share of it
};

/// The outermost place where an edge crosses the outline, or passes a corner of it within a typing error.
OutlineHit outline_hit(const std::vector<Point>& outline, const KerbEdge& edge, const Leg& leg) {
  constexpr double near = 0.1;  // m
  std::optional<OutlineHit> best;
  const auto offer = [&](double out, double place) {
    if (!best || out > best->out) best = OutlineHit{out, place};
  };
  for (std::size_t i = 0; i < outline.size(); ++i) {
    const Point from = outline[i] - edge.origin;
    const Point to = outline[(i + 1) % outline.size()] - edge.origin;
    const double here = cross(edge.along, from);
    const double there = cross(edge.along, to);
    if (std::abs(here) <= near) {
      offer(dot(from, edge.along), i);
    } else if (std::abs(there) > near && here * there < 0) {
      const double share = here / (here - there);
      offer(dot(from + share * (to - from), edge.along), i + share);
    }
  }
  if (best) return *best;
  throw KeyError("intersection.outline", "",
                 fmt::format("it must be as wide as leg {} where that joins it, and misses one of its edges", leg.name),
                 {"legs." + leg.name});
}

KerbCorner outlined_corner(const std::vector<Point>& outline, const KerbEdge& first, const OutlineHit& from,
                           const KerbEdge& second, const OutlineHit& to) {
  KerbCorner corner{{first.at(from.out)}, from.out, to.out};
  const double end = to.place < from.place ? to.place + outline.size() : to.place;
  for (auto i = static_cast<std::size_t>(from.place) + 1; i < end; ++i) {
    corner.line.push_back(outline[i % outline.size()]);
  }
  corner.line.push_back(second.at(to.out));
  return corner;
}

/// Edges that are nearly in line may meet anywhere. They make a corner only between the stop lines, once those are set.
KerbCorner corner_after(const Intersection& road, const std::vector<Leg>& legs, std::size_t index) {
  const Leg& leg = legs[index];
  const Leg& next = legs[(index + 1) % legs.size()];
  const KerbEdge first{leg_point(leg, 0, left_width(leg, road.left_hand)), outward(leg)};
  const KerbEdge second{leg_point(next, 0, -right_width(next, road.left_hand)), outward(next)};
  const double angle = angle_between(leg, next);
  const auto meeting = line_crossing(first.origin, first.along, second.origin, second.along);
  const bool sharp = meeting && angle < 2.6;
  if (!road.outline.empty()) {
    const std::vector<Point> outline = anticlockwise(road.outline);
    const OutlineHit from = outline_hit(outline, first, leg);
    const OutlineHit to = outline_hit(outline, second, next);
    if (meeting && sharp && meeting->s > from.out && meeting->t > to.out)
      return rounded_corner(first, *meeting, angle, 0);
    return outlined_corner(outline, first, from, second, to);
  }
  if (meeting && sharp && (angle > 1 || std::min(meeting->s, meeting->t) > 0)) {
    return rounded_corner(first, *meeting, angle, leg.kerb_radius);
  }
  if (meeting && !sharp && meeting->s < leg.setback && meeting->t < next.setback) {
    return {rounded_corner(first, *meeting, angle, leg.kerb_radius).line};
  }
  return {{first.at(leg.setback), second.at(next.setback)}};
}

void set_back(Leg& leg, double clear, double meeting) {
  const std::string key = "legs." + leg.name;
  if (leg.setback == 0) leg.setback = clear;
  if (leg.setback < meeting - 0.01) {
    throw KeyError(
        key + ".setback", fmt::format("{}", leg.setback),
        fmt::format("must be at least {:.2f} m, where the leg parts from its neighbour, or else 0", meeting));
  }
  if (leg.setback + leg.length < clear) {
    throw KeyError(key + ".length", fmt::format("{}", leg.length),
                   fmt::format("must be at least {:.2f} m, to reach past the corner", clear - leg.setback));
  }
}

void check_reach(const Leg& leg) {
  if (leg.setback > limits::setback) {
    throw KeyError("legs." + leg.name, "",
                   fmt::format("it is clear of its neighbour only {:.0f} m from the centre, and at most {} m is "
                               "allowed; part their directions or offsets, or lower the kerb radius",
                               leg.setback, limits::setback));
  }
}

}  // namespace

Point exact_direction(double heading) {
  const Point along = direction(heading);
  if (std::abs(along.x * along.y) > 1e-12) return along;
  return Point{std::round(along.x), std::round(along.y)} + Point{};  // adding zero clears negative zeros
}

Point outward(const Leg& leg) { return exact_direction(leg.direction); }

Point leg_point(const Leg& leg, double out, double left) {
  const Point along = outward(leg);
  return out * along + (leg.offset + left) * left_of(along);
}

double left_width(const Leg& leg, bool left_hand) {
  return leg.median / 2 + (left_hand ? leg.lanes_out : leg.lanes_in) * leg.lane_width;
}

double right_width(const Leg& leg, bool left_hand) { return left_width(leg, !left_hand); }

double angle_between(const Leg& leg, const Leg& next) {
  const double angle = wrap_angle(next.direction - leg.direction);
  return angle < -1e-4 ? angle + 2 * half_turn : std::max(angle, 0.0);
}

bool is_plain_cross(const Intersection& intersection) {
  return intersection.legs.empty() && intersection.outline.empty() && intersection.kerb_radius == 0;
}

void list_cross_legs(Intersection& intersection) {
  if (!intersection.legs.empty()) return;
  intersection.legs = cross_legs(intersection);
  const Intersection plain;
  intersection.arm_length = plain.arm_length;
  intersection.lane_width = plain.lane_width;
  intersection.lanes = plain.lanes;
  intersection.kerb_radius = plain.kerb_radius;
}

std::vector<Leg> placed_legs(const Intersection& intersection) {
  std::vector<Leg> legs = intersection.legs.empty() ? cross_legs(intersection) : intersection.legs;
  sort_anticlockwise(legs);
  std::vector<KerbCorner> corners;
  corners.reserve(legs.size());
  for (std::size_t i = 0; i < legs.size(); ++i) corners.push_back(corner_after(intersection, legs, i));
  const double least = std::ranges::min(legs, {}, &Leg::lane_width).lane_width;
  for (std::size_t i = 0; i < legs.size(); ++i) {
    const KerbCorner& before = corners[(i + legs.size() - 1) % legs.size()];
    set_back(legs[i], std::max({least, corners[i].first_end, before.second_end}),
             std::max(corners[i].first_meeting, before.second_meeting));
    if (!is_plain_cross(intersection)) check_reach(legs[i]);  // its kerbs are exact at any size
  }
  return legs;
}

double road_reach(const std::vector<Leg>& legs) {
  double longest = 0.0;
  for (const Leg& leg : legs) longest = std::max(longest, leg.setback + leg.length + std::abs(leg.offset));
  return std::round(longest) + 100;
}

std::vector<std::vector<Point>> kerb_lines(const Intersection& intersection, const std::vector<Leg>& legs) {
  const double far = 1.25 * road_reach(legs);
  std::vector<std::vector<Point>> lines;
  std::vector<Point> all;
  for (std::size_t i = 0; i < legs.size(); ++i) {
    const Leg& next = legs[(i + 1) % legs.size()];
    std::vector<Point> line = corner_after(intersection, legs, i).line;
    line.insert(line.begin(), leg_point(legs[i], far, left_width(legs[i], intersection.left_hand)));
    line.push_back(leg_point(next, far, -right_width(next, intersection.left_hand)));
    lines.push_back(simplified(line, 0.002));  // so that directions typed to four decimals leave a straight kerb whole
    all.insert(all.end(), lines.back().begin(), lines.back().end());
  }
  if (const auto point = self_crossing(all)) {
    throw KeyError(intersection.outline.empty() ? "legs" : "intersection.outline", "",
                   fmt::format("the kerbs cross each other at [{:.1f}, {:.1f}]; check the directions, offsets and "
                               "setbacks of the legs there",
                               point->x, point->y),
                   {"legs"});
  }
  return lines;
}

}  // namespace lanefree
