#include "import/net/paved_area.hpp"

#include <algorithm>

#include "geometry/outline.hpp"
#include "geometry/polygon.hpp"
#include "model/road_shape.hpp"

namespace lanefree::import::net {
namespace {

using Line = std::vector<Point>;

double line_length(const Line& line) {
  double length = 0.0;
  for (std::size_t i = 1; i < line.size(); ++i) length += norm(line[i] - line[i - 1]);
  return length;
}

/// The line moved onto new ends. Each point moves by a blend of what the two ends do.
Line with_ends(const Line& line, Point first, Point last) {
  const double length = line_length(line);
  if (length < 1e-6) return {first, last};
  Line moved;
  double passed = 0.0;
  for (std::size_t i = 0; i < line.size(); ++i) {
    if (i > 0) passed += norm(line[i] - line[i - 1]);
    moved.push_back(line[i] + (1 - passed / length) * (first - line.front()) + passed / length * (last - line.back()));
  }
  return moved;
}

/// A curve that meets both kerbs smoothly, or a straight line where they make no corner.
Line smooth_corner(const Mouth& from, const Mouth& to) {
  const auto meeting = line_crossing(from.left, from.outward, to.right, to.outward);
  const double span = norm(to.right - from.left);
  if (!meeting || std::max(meeting->s, meeting->t) > 0 || std::min(meeting->s, meeting->t) < -2 * span) {
    return {from.left, to.right};
  }
  const Point corner = from.left + meeting->s * from.outward;
  Line curve;
  for (const double t : {0.0, 0.25, 0.5, 0.75, 1.0}) {
    curve.push_back((1 - t) * (1 - t) * from.left + 2 * t * (1 - t) * corner + t * t * to.right);
  }
  return curve;
}

/// The kerb between two neighbouring mouths of a node. The node's shape is no guide where it takes in a footway, or
/// bulges out to meet a path or a railway.
Line node_corner(const Node& node, const Mouth& from, const Mouth& to) {
  const Line shape = anticlockwise(node.shape);
  constexpr std::size_t most_corners = 2000;
  const bool footway = std::max(norm(from.left - from.outer_left), norm(to.right - to.outer_right)) > 0.1;
  if (footway || shape.size() < 3 || shape.size() > most_corners) return smooth_corner(from, to);
  const auto nearest = [&](Point point) {
    return std::ranges::min_element(shape, {}, [&](Point corner) { return norm(corner - point); }) - shape.begin();
  };
  const auto last = nearest(to.outer_right);
  auto at = nearest(from.outer_left);
  Line line = {shape[at]};
  while (at != last) line.push_back(shape[at = (at + 1) % std::ssize(shape)]);
  const double missed = std::max(norm(line.front() - from.outer_left), norm(line.back() - to.outer_right));
  const Line smooth = smooth_corner(from, to);
  line = with_ends(line, from.left, to.right);
  return missed > 1.5 || line_length(line) > 1.25 * line_length(smooth) + 1 ? smooth : line;
}

/// Round the outside of the site, from one mouth's left to the next one's right. Empty if it comes out elsewhere.
Line kerb_between(const Network& network, const Site& site, Mouth from, const Mouth& to) {
  Line line;
  for (std::size_t step = 0; step <= 2 * site.size(); ++step) {
    const std::vector<Mouth> mouths = mouths_round(network, {from.node});
    const auto here = std::ranges::find(mouths, from.edge, &Mouth::edge) - mouths.begin();
    const Mouth& next = mouths[(here + 1) % mouths.size()];
    for (const Point point : node_corner(network.nodes[from.node], from, next)) line.push_back(point);
    if (next.edge == to.edge) return line;
    from = mouth_of(network, next.edge, !next.incoming);
    if (!includes(site, from.node)) break;
  }
  return {};
}

/// The point of a leg's kerb that is abreast of a point of the network.
Point onto_kerb(const Leg& leg, double left, Point point) { return leg_point(leg, dot(outward(leg), point), left); }

}  // namespace

std::vector<Point> paved_outline(const Network& network, const Site& site, const Legs& legs) {
  constexpr double tolerance = 0.12;  // m; every corner costs the planner time
  Line outline;
  for (std::size_t i = 0; i < legs.legs.size(); ++i) {
    const std::size_t j = (i + 1) % legs.legs.size();
    const Mouth& from = legs.streets[i].back().mouth;
    const Mouth& to = legs.streets[j].front().mouth;
    Line kerb = kerb_between(network, site, from, to);
    if (kerb.empty()) kerb = smooth_corner(from, to);
    for (Point& point : kerb) point = point - legs.centre;
    kerb = with_ends(kerb, onto_kerb(legs.legs[i], left_width(legs.legs[i], legs.left_hand), kerb.front()),
                     onto_kerb(legs.legs[j], -right_width(legs.legs[j], legs.left_hand), kerb.back()));
    for (const Point point : simplified(kerb, tolerance)) {
      const Point corner{to_centimetres(point.x), to_centimetres(point.y)};
      if (outline.empty() || corner != outline.back()) outline.push_back(corner);
    }
  }
  return outline;
}

}  // namespace lanefree::import::net
