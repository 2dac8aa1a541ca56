#include "model/connectors.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <optional>
#include <utility>

#include "geometry/outline.hpp"
#include "model/road_links.hpp"

namespace lanefree {
namespace {

/// The links whose connectors must suit each other.
struct LinkSet {
  const Road& road;
  const std::vector<RoadLink>& links;
  double widest = 0.0;  ///< m, of the vehicles

  const RoadMovement& movement_of(int link) const { return road.movements()[links[link].movement]; }
  Pose stop_line(int link) const { return road.incoming(movement_of(link).from, links[link].from_lane, 0.0); }
  bool turns_across(int link) const { return is_far_side(road, movement_of(link).turn); }
};

/// A cubic Bézier curve, with its inner control points as offsets from its ends.
struct ConnectorCurve {
  Point from;
  Point to;
  Point from_handle;
  Point to_handle;

  Point at(double t) const {
    const double u = 1 - t;
    return u * u * u * from + 3 * u * u * t * (from + from_handle) + 3 * u * t * t * (to + to_handle) + t * t * t * to;
  }

  Path path(int pieces) const {
    Path points(pieces + 1);
    for (int piece = 0; piece <= pieces; ++piece) points[piece] = at(static_cast<double>(piece) / pieces);
    return points;
  }

  /// m between the middles of the curve and its chord.
  double bulge() const { return std::abs(cross(to - from, at(0.5) - from)) / norm(to - from); }
};

const Leg& entry_leg(const LinkSet& set, int link) { return set.road.legs()[set.movement_of(link).from]; }

Pose exit_line(const LinkSet& set, int link) {
  return set.road.outgoing(set.movement_of(link).to, set.links[link].to_lane, 0.0);
}

/// Metres from each end to where the lines of its two lanes meet. None for a path that is nearly straight, or an S.
std::optional<std::pair<double, double>> tangent_lengths(const LinkSet& set, int link) {
  const Pose from = set.stop_line(link);
  const Pose to = exit_line(set, link);
  const auto corner =
      line_crossing(position(from), direction(from.heading), position(to), -1.0 * direction(to.heading));
  if (!corner || corner->s <= 0 || corner->t <= 0 || std::abs(std::sin(to.heading - from.heading)) <= 0.3) {
    return std::nullopt;
  }
  return std::pair{corner->s, corner->t};
}

/// As near to a circle as can be. Round a square kerb it is a parabola, which keeps farther from the corner. A
/// movement's lanes all take the same kind of curve, and so stay side by side.
ConnectorCurve curve_of(const LinkSet& set, int link) {
  const Pose from = set.stop_line(link);
  const Pose to = exit_line(set, link);
  const double angle = std::abs(wrap_angle(to.heading - from.heading));
  double first = norm(position(to) - position(from)) / (3 * std::pow(std::cos(angle / 4), 2));
  double second = first;
  bool all_have_corners = true;
  for (int one = 0; one < std::ssize(set.links); ++one) {
    all_have_corners &= set.links[one].movement != set.links[link].movement || tangent_lengths(set, one);
  }
  const auto tangents = tangent_lengths(set, link);
  if (tangents && all_have_corners) {
    const bool is_square = std::max(tangents->first, tangents->second) < entry_leg(set, link).lane_width;
    const double share = is_square ? 2.0 / 3 : 4 * std::tan(angle / 4) / (3 * std::tan(angle / 2));
    first = share * tangents->first;
    second = share * tangents->second;
  }
  return {position(from), position(to), first * direction(from.heading), -second * direction(to.heading)};
}

double distance_to_path(Point point, const Path& path) {
  double least = std::numeric_limits<double>::infinity();
  for (std::size_t end = 1; end < path.size(); ++end) {
    least = std::min(least, distance_to_segment(point, path[end - 1], path[end]));
  }
  return least;
}

bool paths_cross(const Path& a, const Path& b) {
  const auto parts = [](const Path& line, std::size_t i, const Path& other, std::size_t j) {
    const Point along = line[i] - line[i - 1];
    return cross(along, other[j - 1] - line[i]) * cross(along, other[j] - line[i]) < 0;
  };
  for (std::size_t i = 1; i < a.size(); ++i) {
    for (std::size_t j = 1; j < b.size(); ++j) {
      if (parts(a, i, b, j) && parts(b, j, a, i)) return true;
    }
  }
  return false;
}

ConnectorCurve flattened(const LinkSet& set, int link, ConnectorCurve curve) {
  // netconvert takes paths to conflict when they come within half a lane.
  const double apart = std::max(set.widest + passing_gap, 0.55 * entry_leg(set, link).lane_width);
  double scale = 1.0;
  for (int other = 0; other < std::ssize(set.links); ++other) {
    if (!set.turns_across(other) || !face_each_other(entry_leg(set, link), entry_leg(set, other))) {
      continue;
    }
    const ConnectorCurve opposing = curve_of(set, other);
    if (distance_between(curve.path(8), opposing.path(8)) >= apart) continue;
    const double spare = distance_between({curve.from, curve.to}, {opposing.from, opposing.to}) - apart;
    if (spare > 0 && spare < 2 * scale * curve.bulge()) scale = spare / 2 / curve.bulge();
  }
  return {curve.from, curve.to, scale * curve.from_handle, scale * curve.to_handle};
}

Path connector_of(const LinkSet& set, int link) {
  const ConnectorCurve curve = curve_of(set, link);
  const Point chord = curve.to - curve.from;
  if (std::abs(cross(chord, curve.from_handle)) + std::abs(cross(chord, curve.to_handle)) < 1e-3) {
    return {curve.from, curve.to};
  }
  return set.turns_across(link) ? flattened(set, link, curve).path(16) : curve.path(8);
}

}  // namespace

double distance_between(const Path& a, const Path& b) {
  if (paths_cross(a, b)) return 0.0;
  double least = std::numeric_limits<double>::infinity();
  for (const Point& point : a) least = std::min(least, distance_to_path(point, b));
  for (const Point& point : b) least = std::min(least, distance_to_path(point, a));
  return least;
}

bool face_each_other(const Leg& a, const Leg& b) {
  return std::abs(wrap_angle(a.direction - b.direction)) > 0.75 * std::numbers::pi + 1e-6;
}

std::vector<Path> connectors(const Road& road, const std::vector<RoadLink>& links, double widest) {
  std::vector<Path> paths(links.size());
  for (int link = 0; link < std::ssize(paths); ++link) paths[link] = connector_of({road, links, widest}, link);
  return paths;
}

}  // namespace lanefree
