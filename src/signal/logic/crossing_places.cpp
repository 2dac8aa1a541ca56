#include "signal/logic/crossing_places.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>

#include "geometry/vector.hpp"

namespace lanefree::signals {
namespace {

/// m from a crossing's right kerb.
struct Sweep {
  double from = std::numeric_limits<double>::infinity();
  double to = -std::numeric_limits<double>::infinity();

  bool is_empty() const { return from > to; }
  void add(double across) { *this = {std::min(from, across), std::max(to, across)}; }
};

/// Adds the part of a line that is level with a crossing, or within `margin` of that.
void add_level_part(Sweep& sweep, const Path& line, const Crosswalk& crosswalk, double margin) {
  const double width = crosswalk.far - crosswalk.near;
  for (std::size_t end = 1; end < line.size(); ++end) {
    const Point one = line[end - 1] - crosswalk.start;
    const Point other = line[end] - crosswalk.start;
    const double first = dot(one, crosswalk.outward);
    const double last = dot(other, crosswalk.outward);
    if (std::max(first, last) < -margin || std::min(first, last) > width + margin) continue;
    for (const double out : {first, last}) {
      const double share = first == last ? 0.0 : (std::clamp(out, -margin, width + margin) - first) / (last - first);
      sweep.add(dot(one + share * (other - one), crosswalk.across));
    }
  }
}

/// Follows a body over a crossing from the leg's side, until it is past or has turned off.
CrossingZone zone_of(const LinkGeometry& link, const Body& body, const Crosswalk& crosswalk, double margin,
                     bool is_exit) {
  constexpr double spacing = 0.1;  // m
  const Point end = is_exit ? link.path.back() : link.path.front();
  const double beyond = dot(crosswalk.start - end, crosswalk.outward) + crosswalk.far - crosswalk.near + margin;
  const double length = length_of(link.path);
  const double outside = std::max(beyond, 0.0) + spacing;
  const double start = is_exit ? length + body.length + outside : -outside;
  const double inward = is_exit ? -spacing : spacing;
  Sweep whole;
  double first = start;
  double last = start;
  for (int step = 1; step * spacing < length + body.length + 2 * outside; ++step) {
    last = start + step * inward;
    Polygon outline = outline_at(link, body, last);
    outline.push_back(outline.front());
    Sweep now;
    add_level_part(now, outline, crosswalk, margin);
    if (now.is_empty() && !whole.is_empty()) break;
    if (now.is_empty()) {
      first = last;
    } else {
      whole.add(now.from);
      whole.add(now.to);
    }
  }
  return {0, is_exit, std::min(first, last), std::max(first, last), whole.from, whole.to};
}

}  // namespace

Junction with_stop_lines_behind(Junction junction, const std::vector<Crosswalk>& crosswalks) {
  for (LinkGeometry& link : junction.geometry.links) {
    const auto crosswalk = std::ranges::find(crosswalks, link.leg, &Crosswalk::leg);
    if (crosswalk == crosswalks.end()) continue;
    link.lead_in = crosswalk->stop_line();
    link.path.insert(link.path.begin(), link.path.front() - link.lead_in * link.ahead);
    link.setback = std::max(0.0, std::ceil(link.setback - link.lead_in));
    if (link.waiting_point > 0) link.waiting_point += link.lead_in;
  }
  return junction;
}

std::vector<Crosswalk> at_roundabout(std::vector<Crosswalk> crosswalks, const Roundabout& roundabout) {
  constexpr double room_for_a_car = 6.0;  // m, the usual 20 ft
  const Road& road = roundabout.road;
  for (Crosswalk& crosswalk : crosswalks) {
    const Leg& leg = road.legs()[crosswalk.leg];
    double line = roundabout.ring.outer_radius;
    for (const LinkGeometry& link : roundabout.geometry.links) {
      if (link.leg != crosswalk.leg) continue;
      line = std::max(line, dot(point_along(link, link.waiting_point), crosswalk.outward));
    }
    const double shift = line + room_for_a_car - dot(crosswalk.start, crosswalk.outward);
    crosswalk.near += shift;
    crosswalk.far += shift;
    crosswalk.start = crosswalk.start + shift * crosswalk.outward;

    Sweep lanes;
    for (std::size_t link = 0; link < road.links().size(); ++link) {
      const RoadMovement& way = road.movements()[road.links()[link].movement];
      if (way.from != crosswalk.leg && way.to != crosswalk.leg) continue;
      add_level_part(lanes, roundabout.geometry.links[link].path, crosswalk, 0.0);
    }
    const double right = std::min(0.0, lanes.from - leg.lane_width / 2);
    crosswalk.length = std::max(crosswalk.length, lanes.to + leg.lane_width / 2) - right;
    crosswalk.start = crosswalk.start + right * crosswalk.across;
  }
  return crosswalks;
}

std::vector<CrossingZone> crossing_zones(const LinkGeometry& link, const Body& body,
                                         const std::vector<Crosswalk>& crosswalks, double margin) {
  constexpr double in_line = 1 - 1e-6;
  std::vector<CrossingZone> zones;
  for (const bool is_exit : {false, true}) {
    for (int index = 0; index < std::ssize(crosswalks); ++index) {
      const Crosswalk& crosswalk = crosswalks[index];
      if (is_exit ? dot(link.onward, crosswalk.outward) < in_line : link.leg != crosswalk.leg) continue;
      zones.emplace_back(zone_of(link, body, crosswalk, margin, is_exit)).crossing = index;
    }
  }
  return zones;
}

}  // namespace lanefree::signals
