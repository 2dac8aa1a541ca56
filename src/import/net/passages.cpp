#include "import/net/passages.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace lanefree::import::net {
namespace {

using EdgeLane = std::pair<int, int>;

struct LegLane {
  std::string leg;
  int lane = 0;  ///< from 0 at the kerb
};

std::map<EdgeLane, LegLane> leg_lanes(const Legs& legs, bool incoming) {
  std::map<EdgeLane, LegLane> places;
  for (std::size_t i = 0; i < legs.legs.size(); ++i) {
    std::vector<EdgeLane> lanes;
    for (const Arm& arm : legs.streets[i]) {
      if (arm.mouth.incoming != incoming) continue;
      for (const int lane : arm.mouth.lanes) lanes.emplace_back(arm.mouth.edge, lane);
    }
    if (incoming != legs.left_hand) std::reverse(lanes.begin(), lanes.end());
    for (int lane = 0; lane < std::ssize(lanes); ++lane) places[lanes[lane]] = {legs.legs[i].name, lane};
  }
  return places;
}

/// The shortest run of links from a lane to each lane that leaves the site. None comes to a node twice, as a driver
/// would who went round the block for a turn that is banned.
std::vector<std::vector<const Link*>> runs_from(const Network& network, const Site& site, EdgeLane start,
                                                bool changing_lanes) {
  struct Run {
    EdgeLane end;
    std::vector<const Link*> links;
    std::vector<int> nodes;
  };
  std::vector<Run> runs = {{start, {}, {network.edges[start.first].to}}};
  std::set<EdgeLane> reached;
  std::vector<std::vector<const Link*>> leaving;
  for (std::size_t i = 0; i < runs.size(); ++i) {
    for (const Link& link : network.edges[runs[i].end.first].links) {
      if (link.from_lane != runs[i].end.second && (i == 0 || !changing_lanes)) continue;
      const int node = network.edges[link.to_edge].to;
      if ((i > 0 && link.turns_back) || includes(runs[i].nodes, node)) continue;
      if (!reached.emplace(link.to_edge, link.to_lane).second) continue;
      Run longer{{link.to_edge, link.to_lane}, runs[i].links, runs[i].nodes};
      longer.links.push_back(&link);
      longer.nodes.push_back(node);
      if (includes(site, node)) {
        runs.push_back(std::move(longer));
      } else {
        leaving.push_back(std::move(longer.links));
      }
    }
  }
  return leaving;
}

/// The edge of `exit` that a slip lane leads on to, if it does so soon and without a fork.
std::optional<int> slip_end(const Network& network, int edge, const Arm& exit) {
  double length = 0.0;
  for (int step = 0; step < 4 && network.is_one_way(edge); ++step) {
    length += network.edges[edge].length;
    std::set<int> onward;
    for (const Link& link : network.edges[edge].links) {
      if (!link.turns_back) onward.insert(link.to_edge);
    }
    if (length > 150) break;
    for (const int next : onward) {
      if (next != exit.mouth.edge && includes(exit.edges, next)) return next;
    }
    if (onward.size() != 1) break;
    edge = *onward.begin();
  }
  return std::nullopt;
}

std::optional<SlipLane> slip_between(const Network& network, const Arm& entry, const Arm& exit) {
  for (std::size_t i = 1; i < entry.edges.size() && entry.starts[i] < 100; ++i) {
    for (const Link& link : network.edges[entry.edges[i]].links) {
      if (link.to_edge == entry.edges[i - 1]) continue;
      if (const auto end = slip_end(network, link.to_edge, exit)) return SlipLane{{}, link.to_edge, *end};
    }
  }
  return std::nullopt;
}

}  // namespace

std::vector<Passage> passages_of(const Network& network, const Site& site, const Legs& legs) {
  const std::map<EdgeLane, LegLane> exits = leg_lanes(legs, false);
  std::vector<Passage> passages;
  for (const bool changing_lanes : {false, true}) {  // only for a movement that cannot be made without
    const std::vector<Passage> known = passages;
    for (const auto& [start, entry] : leg_lanes(legs, true)) {
      for (const std::vector<const Link*>& links : runs_from(network, site, start, changing_lanes)) {
        const LegLane& exit = exits.at({links.back()->to_edge, links.back()->to_lane});
        const Way way{entry.leg, exit.leg};
        if (std::ranges::any_of(known, [&](const Passage& other) { return other.connection.way == way; })) continue;
        passages.push_back({{way, entry.lane, exit.lane}, links});
      }
    }
  }
  return passages;
}

std::vector<SlipLane> slip_lanes(const Network& network, const Legs& legs) {
  std::vector<SlipLane> slips;
  const std::size_t count = legs.legs.size();
  for (std::size_t from = 0; from < count; ++from) {
    const std::size_t to = (from + (legs.left_hand ? count - 1 : 1)) % count;
    const Arm& entry = legs.left_hand ? legs.streets[from].front() : legs.streets[from].back();
    const Arm& exit = legs.left_hand ? legs.streets[to].back() : legs.streets[to].front();
    if (!entry.mouth.incoming || exit.mouth.incoming) continue;
    if (const auto slip = slip_between(network, entry, exit)) {
      slips.push_back({{legs.legs[from].name, legs.legs[to].name}, slip->edge, slip->joins});
    }
  }
  return slips;
}

}  // namespace lanefree::import::net
