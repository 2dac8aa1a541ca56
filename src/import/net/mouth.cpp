#include "import/net/mouth.hpp"

#include <algorithm>
#include <numeric>

#include "geometry/outline.hpp"

namespace lanefree::import::net {
namespace {

std::vector<Point> outward_shape(const Lane& lane, bool incoming) {
  std::vector<Point> shape = lane.shape;
  if (incoming) std::reverse(shape.begin(), shape.end());
  return shape;
}

/// Where junctions overlap, an edge between them is a stub that may point anywhere.
Point outward_of(const Network& network, const Edge& edge, bool incoming) {
  const std::vector<Point> shape = outward_shape(edge.middle_lane(), incoming);
  for (const Point point : shape) {
    if (norm(point - shape.front()) > 0.5) return unit_vector(point - shape.front());
  }
  const Point along = network.nodes[edge.to].centre - network.nodes[edge.from].centre;
  return norm(along) > 1e-6 ? (incoming ? -1.0 : 1.0) * unit_vector(along) : Point{1, 0};
}

/// The edge that carries straight on beyond this one, if cars can drive from one to the other.
std::optional<int> edge_beyond(const Network& network, int index, bool incoming) {
  const Node& node = network.nodes[incoming ? network.edges[index].from : network.edges[index].to];
  const Point back = outward_of(network, network.edges[index], !incoming);
  std::optional<int> best;
  double straightest = 0.7;  // the cosine of about 45°
  for (const int other : incoming ? node.in : node.out) {
    const std::vector<Link>& links = network.edges[incoming ? other : index].links;
    const double straight = -dot(back, outward_of(network, network.edges[other], incoming));
    if (straight <= straightest || std::ranges::count(links, incoming ? index : other, &Link::to_edge) == 0) continue;
    straightest = straight;
    best = other;
  }
  return best;
}

}  // namespace

bool includes(const std::vector<int>& list, int item) { return std::ranges::find(list, item) != list.end(); }

Point Mouth::middle() const { return 0.5 * (left + right); }

Mouth mouth_of(const Network& network, int edge, bool incoming) {
  const Edge& road = network.edges[edge];
  Mouth mouth{edge, incoming ? road.to : road.from, incoming, outward_of(network, road, incoming)};
  const auto side = [&](int index, double sign) {
    const Lane& lane = road.lanes[index];
    return (incoming ? lane.shape.back() : lane.shape.front()) + sign * lane.width / 2 * left_of(mouth.outward);
  };
  mouth.lanes.resize(road.lanes.size());
  std::iota(mouth.lanes.begin(), mouth.lanes.end(), 0);
  std::ranges::stable_sort(mouth.lanes, {}, [&](int index) { return cross(mouth.outward, side(index, 0)); });
  mouth.outer_right = side(mouth.lanes.front(), -1);
  mouth.outer_left = side(mouth.lanes.back(), 1);
  std::erase_if(mouth.lanes, [&](int index) { return !road.lanes[index].for_cars; });
  mouth.right = side(mouth.lanes.front(), -1);
  mouth.left = side(mouth.lanes.back(), 1);
  return mouth;
}

std::vector<Mouth> mouths_round(const Network& network, const Site& site) {
  std::vector<Mouth> mouths;
  for (const int node : site) {
    for (const int edge : network.nodes[node].in) {
      if (!includes(site, network.edges[edge].from)) mouths.push_back(mouth_of(network, edge, true));
    }
    for (const int edge : network.nodes[node].out) {
      if (!includes(site, network.edges[edge].to)) mouths.push_back(mouth_of(network, edge, false));
    }
  }
  Point centre;
  for (const Mouth& mouth : mouths) centre = centre + 1.0 / mouths.size() * mouth.middle();
  std::ranges::stable_sort(mouths, {}, [&](const Mouth& mouth) {
    const Point seen = mouth.middle() + 5 * mouth.outward - centre;
    return std::atan2(seen.y, seen.x);
  });
  return mouths;
}

Point Arm::point_at(double distance) const {
  for (std::size_t i = 1; i < line.size(); ++i) {
    const double step = norm(line[i] - line[i - 1]);
    if (distance < step) return line[i - 1] + distance / step * (line[i] - line[i - 1]);
    distance -= step;
  }
  return line.back();
}

Arm follow_arm(const Network& network, const Site& site, const Mouth& mouth) {
  constexpr double farthest = 150.0;  // m
  constexpr double chord = 30.0;      // m over which the direction is taken
  constexpr std::size_t most_edges = 50;
  Arm arm{.mouth = mouth, .line = {mouth.middle()}};
  Point last_end;
  for (std::optional<int> index = mouth.edge; index; index = edge_beyond(network, *index, mouth.incoming)) {
    const Edge& edge = network.edges[*index];
    if (arm.length > farthest || arm.edges.size() == most_edges || includes(arm.edges, *index) ||
        includes(site, mouth.incoming ? edge.from : edge.to)) {
      break;
    }
    const std::vector<Point> shape = outward_shape(edge.middle_lane(), mouth.incoming);
    if (!arm.edges.empty()) {  // across a node, leaving out the sidestep where lanes are added
      const Point along = outward_of(network, edge, mouth.incoming);
      const double across = std::max(0.0, dot(along, shape.front() - last_end));
      arm.line.push_back(arm.line.back() + across * along);
      arm.length += across;
    }
    arm.edges.push_back(*index);
    arm.starts.push_back(arm.length);
    for (std::size_t i = 1; i < shape.size(); ++i) arm.line.push_back(arm.line.back() + (shape[i] - shape[i - 1]));
    arm.length += edge.length;
    last_end = shape.back();
  }
  const Point along = arm.length > 1 ? arm.point_at(chord) - mouth.middle() : mouth.outward;
  arm.direction = std::atan2(along.y, along.x);
  return arm;
}

}  // namespace lanefree::import::net
