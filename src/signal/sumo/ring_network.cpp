#include "signal/sumo/ring_network.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "geometry/vector.hpp"

namespace lanefree::sumo {
namespace {

using signals::RingEdge;

std::string edge_id(const RingEdge& edge) { return edge.from + "." + edge.to; }

RingEdge road_in(const signals::Roundabout& roundabout, int link, double length) {
  const RingEdge& entry = roundabout.edges[roundabout.routes[link].front()];
  const Point end = entry.path.front();
  return {"before-" + entry.from, entry.from, {end - length * roundabout.geometry.links[link].ahead, end}};
}

RingEdge road_out(const signals::Roundabout& roundabout, int link, double length) {
  const RingEdge& exit = roundabout.edges[roundabout.routes[link].back()];
  const Point start = exit.path.back();
  return {exit.to, "after-" + exit.to, {start, start + length * roundabout.geometry.links[link].onward}};
}

class NetWriter {
 public:
  void add_edge(const RingEdge& edge, double speed) {
    const std::string id = edge_id(edge);
    if (!nodes_[edge.to].lanes_in.insert(id + "_0").second) return;
    nodes_[edge.to].place = edge.path.back();
    nodes_[edge.from].place = edge.path.front();
    nodes_[edge.from].leads_on = true;
    std::vector<std::string> shape;
    shape.reserve(edge.path.size());
    for (const Point point : edge.path) shape.push_back(fmt::format("{:.4f},{:.4f}", point.x, point.y));
    constexpr double shortest = 0.1;  // m, SUMO's
    edges_ += fmt::format(
        R"(<edge id="{0}" from="{1}" to="{2}"><lane id="{0}_0" index="0" speed="{3}" length="{4:.4f}" shape="{5}"/></edge>)"
        "\n",
        id, edge.from, edge.to, speed, std::max(signals::length_of(edge.path), shortest), fmt::join(shape, " "));
  }

  void add_route(const std::vector<std::string>& edges) {
    for (std::size_t next = 1; next < edges.size(); ++next) connections_.emplace(edges[next - 1], edges[next]);
  }

  std::string xml() const {
    std::string text = "<net version=\"1.9\">\n" + edges_;
    for (const auto& [id, node] : nodes_) {
      text += fmt::format(R"(<junction id="{}" type="{}" x="{:.4f}" y="{:.4f}" incLanes="{}" intLanes=""/>)"
                          "\n",
                          id, node.leads_on && !node.lanes_in.empty() ? "unregulated" : "dead_end", node.place.x,
                          node.place.y, fmt::join(node.lanes_in, " "));
    }
    for (const auto& [from, to] : connections_) {
      text += fmt::format(R"(<connection from="{}" to="{}" fromLane="0" toLane="0" dir="s" state="M"/>)"
                          "\n",
                          from, to);
    }
    return text + "</net>\n";
  }

 private:
  struct Node {
    Point place;
    std::set<std::string> lanes_in;
    bool leads_on = false;
  };

  std::string edges_;
  std::map<std::string, Node> nodes_;
  std::set<std::pair<std::string, std::string>> connections_;
};

}  // namespace

std::string ring_network(const signals::Roundabout& roundabout, const std::vector<double>& speeds, double road_speed,
                         double road_length) {
  NetWriter net;
  for (std::size_t edge = 0; edge < speeds.size(); ++edge) net.add_edge(roundabout.edges[edge], speeds[edge]);
  for (int link = 0; link < std::ssize(roundabout.routes); ++link) {
    net.add_edge(road_in(roundabout, link, road_length), road_speed);
    net.add_edge(road_out(roundabout, link, road_length), road_speed);
    net.add_route(ring_route(roundabout, link));
  }
  return net.xml();
}

std::vector<std::string> ring_route(const signals::Roundabout& roundabout, int link) {
  std::vector<std::string> ids = {edge_id(road_in(roundabout, link, 0.0))};
  for (const int edge : roundabout.routes[link]) ids.push_back(edge_id(roundabout.edges[edge]));
  ids.push_back(edge_id(road_out(roundabout, link, 0.0)));
  return ids;
}

}  // namespace lanefree::sumo
