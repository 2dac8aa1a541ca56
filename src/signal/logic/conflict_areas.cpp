#include "signal/logic/conflict_areas.hpp"

#include <algorithm>

#include "geometry/outline.hpp"
#include "geometry/polygon.hpp"

namespace lanefree::signals {

Point point_along(const LinkGeometry& link, double position) {
  if (position <= 0) return link.path.front() + position * link.ahead;
  for (std::size_t end = 1; end < link.path.size(); ++end) {
    const Point piece = link.path[end] - link.path[end - 1];
    const double length = norm(piece);
    if (position <= length) return link.path[end - 1] + position / length * piece;
    position -= length;
  }
  return link.path.back() + position * link.onward;
}

/// A rigid body cuts inside a bend, while SUMO's own test for collisions bends it with the path. The
/// outline holds both.
Polygon outline_at(const LinkGeometry& link, const Body& body, double position) {
  const Point front = point_along(link, position);
  const Point along = unit_vector(front - point_along(link, position - body.length));
  const Point back = front - body.length * along;
  const Point side = body.width / 2 * left_of(along);
  const Point middle = point_along(link, position - body.length / 2);
  constexpr double unnoticed = 0.02;  // m
  const double bulge = cross(along, middle - front);
  Polygon outline = {front + side};
  if (bulge > unnoticed) outline.push_back(middle + side);
  outline.insert(outline.end(), {back + side, back - side});
  if (bulge < -unnoticed) outline.push_back(middle - side);
  outline.push_back(front - side);
  return outline;
}

double length_of(const Path& path) {
  double length = 0.0;
  for (std::size_t end = 1; end < path.size(); ++end) length += norm(path[end] - path[end - 1]);
  return length;
}

ConflictAreas::ConflictAreas(const JunctionGeometry& geometry)
    : geometry_(geometry),
      footprints_(geometry.links.size() * geometry.bodies.size()),
      areas_(footprints_.size() * footprints_.size()) {
  for (const Body& body : geometry.bodies) longest_ = std::max(longest_, body.length);
  for (const LinkGeometry& link : geometry.links) lengths_.push_back(length_of(link.path));
}

double ConflictAreas::end_of(BodyOnLink vehicle) const {
  return lengths_[vehicle.link] + geometry_.bodies[vehicle.body].length + longest_ / 2;
}

const std::vector<ConflictAreas::Footprint>& ConflictAreas::footprints(BodyOnLink vehicle) {
  std::vector<Footprint>& all = footprints_[index_of(vehicle)];
  if (!all.empty()) return all;
  for (auto step = static_cast<int>(-longest_ / spacing); step * spacing <= end_of(vehicle); ++step) {
    Footprint& footprint = all.emplace_back(Footprint{.at = step * spacing});
    footprint.outline = outline_at(geometry_.links[vehicle.link], geometry_.bodies[vehicle.body], footprint.at);
    footprint.centre =
        point_along(geometry_.links[vehicle.link], footprint.at - geometry_.bodies[vehicle.body].length / 2);
    for (const Point corner : footprint.outline) {
      footprint.radius = std::max(footprint.radius, norm(corner - footprint.centre));
    }
  }
  return all;
}

const ConflictArea& ConflictAreas::between(BodyOnLink own, BodyOnLink other) {
  std::optional<ConflictArea>& known = areas_[index_of(own) * footprints_.size() + index_of(other)];
  if (known) return *known;
  ConflictArea& area = known.emplace();
  // Lanes side by side are never in conflict, however wide the vehicles.
  constexpr double usual_gap = 0.25;  // m
  const double spare =
      geometry_.narrowest_lane - (geometry_.bodies[own.body].width + geometry_.bodies[other.body].width) / 2;
  const double gap = std::clamp(spare / 2, 0.0, usual_gap);
  const std::vector<Footprint>& others = footprints(other);
  for (const Footprint& one : footprints(own)) {
    const auto touches = [&](const Footprint& two) {
      const Point apart = one.centre - two.centre;
      const double reach = one.radius + two.radius + gap;
      return dot(apart, apart) < reach * reach && !lies_outside(one.outline, two.outline, gap) &&
             !lies_outside(two.outline, one.outline, gap);
    };
    const auto first = std::ranges::find_if(others, touches);
    if (first == others.end()) continue;
    const auto last = std::find_if(others.rbegin(), others.rend(), touches);
    area.push_back({one.at, first->at - spacing, last->at + spacing});
  }
  return area;
}

}  // namespace lanefree::signals
