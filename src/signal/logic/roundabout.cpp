#include "signal/logic/roundabout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "base/interrupt.hpp"
#include "geometry/vector.hpp"
#include "model/mix.hpp"
#include "signal/logic/ring_size.hpp"
#include "signal/logic/roundabout_lanes.hpp"

namespace lanefree::signals {
namespace {

std::vector<Link> lane_numbers(const Road& road) {
  std::map<std::pair<int, int>, int> incoming;
  std::map<std::pair<int, int>, int> outgoing;
  std::vector<Link> lanes;
  for (const RoadLink& link : road.links()) {
    const RoadMovement& way = road.movements()[link.movement];
    lanes.push_back({incoming.try_emplace({way.from, link.from_lane}, incoming.size()).first->second,
                     outgoing.try_emplace({way.to, link.to_lane}, outgoing.size()).first->second});
  }
  return lanes;
}

/// Its index. It is added unless an edge between those places is there already.
int edge_index(std::vector<RingEdge>& edges, RingEdge edge) {
  const auto found =
      std::ranges::find_if(edges, [&](const RingEdge& one) { return one.from == edge.from && one.to == edge.to; });
  const auto index = static_cast<int>(found - edges.begin());
  if (found == edges.end()) edges.push_back(std::move(edge));
  return index;
}

/// Exits from both lanes of the ring to one lane end together, where the outer one does.
Flare exit_of(const Roundabout& made, const RoadLink& link) {
  const Pose lane = lane_out(made.road, link);
  Flare exit = exit_flare(made.ring, ring_lane(made.road, link), lane);
  if (ring_lane(made.road, link) > 0) exit.path.push_back(exit_flare(made.ring, 0, lane).path.back());
  return exit;
}

void lay_out_lane(Roundabout& made, int lane) {
  struct Place {
    std::string name;
    double angle = 0.0;
  };
  std::vector<Place> places;
  std::map<int, std::pair<int, int>> flares;  // by link: the edges of its entry and its exit
  for (int index = 0; index < std::ssize(made.lanes); ++index) {
    const RoadLink& link = made.road.links()[index];
    if (ring_lane(made.road, link) != lane) continue;
    const auto [from, to] = made.lanes[index];
    const Flare entry = entry_flare(made.ring, lane, lane_in(made.road, link));
    const Flare exit = exit_of(made, link);
    const Place merge{fmt::format("merge{}", from), entry.angle};
    const Place diverge{fmt::format("diverge{}-{}", to, lane), exit.angle};
    for (const Place& place : {merge, diverge}) {
      if (std::ranges::count(places, place.name, &Place::name) == 0) places.push_back(place);
    }
    flares[index] = {edge_index(made.edges, {fmt::format("entry{}", from), merge.name, entry.path, entry.radius}),
                     edge_index(made.edges, {diverge.name, fmt::format("exit{}", to), exit.path, exit.radius})};
  }
  std::ranges::stable_sort(places, {}, &Place::angle);
  for (const auto& [link, ends] : flares) {
    std::vector<int>& route = made.routes[link] = {ends.first};
    std::size_t at = std::ranges::find(places, made.edges[ends.first].to, &Place::name) - places.begin();
    for (; places[at].name != made.edges[ends.second].from; at = (at + 1) % places.size()) {
      const Place& next = places[(at + 1) % places.size()];
      route.push_back(edge_index(
          made.edges,
          {places[at].name, next.name, made.ring.arc(lane, places[at].angle, next.angle), made.ring.radius(lane)}));
    }
    route.push_back(ends.second);
  }
}

/// The position at which a path comes into the ring.
double give_way_line(const Ring& ring, const Path& path) {
  double position = 0.0;
  for (std::size_t end = 1; end < path.size(); ++end) {
    const double outside = norm(path[end - 1]) - ring.outer_radius;
    const double inside = ring.outer_radius - norm(path[end]);
    const double length = norm(path[end] - path[end - 1]);
    if (inside >= 0) return position + length * std::max(outside, 0.0) / (std::max(outside, 0.0) + inside);
    position += length;
  }
  return position;
}

LinkGeometry geometry_of(const Roundabout& made, int index) {
  const RoadLink& link = made.road.links()[index];
  LinkGeometry geometry{.path = {made.edges[made.routes[index].front()].path.front()},
                        .ahead = direction(lane_in(made.road, link).heading),
                        .onward = direction(lane_out(made.road, link).heading),
                        .leg = made.road.movements()[link.movement].from,
                        .headways = entry_headways(made.ring.lanes, ring_lane(made.road, link))};
  for (const int edge : made.routes[index]) {
    geometry.path.insert(geometry.path.end(), made.edges[edge].path.begin() + 1, made.edges[edge].path.end());
  }
  geometry.waiting_point = give_way_line(made.ring, geometry.path);
  return geometry;
}

/// No one waits where a vehicle from another lane could touch it. A lane's links all begin alike.
void keep_waiting_points_clear(Roundabout& made) {
  ConflictAreas areas(made.geometry);
  const int bodies = static_cast<int>(made.geometry.bodies.size());
  std::map<int, double> points;  // by lane
  for (int link = 0; link < std::ssize(made.lanes); ++link) {
    throw_if_interrupted();
    double& point = made.geometry.links[link].waiting_point;
    const auto [clear, is_first] = points.try_emplace(made.lanes[link].from_lane, point);
    for (int other = 0; other < std::ssize(made.lanes) && is_first; ++other) {
      for (int pair = 0; pair < bodies * bodies && made.lanes[other].from_lane != clear->first; ++pair) {
        const ConflictArea& area = areas.between({link, pair / bodies}, {other, pair % bodies});
        if (!area.empty()) clear->second = std::min(clear->second, area.front().at - ConflictAreas::spacing);
      }
    }
    point = clear->second;
  }
}

}  // namespace

Roundabout roundabout_for(const Scenario& scenario) {
  Roundabout made{.road = Road(with_roundabout_lanes(scenario).intersection)};
  for (const auto& [name, share] : type_shares(scenario.demand.mix)) {
    made.geometry.bodies.push_back({scenario.types.at(name).length, scenario.types.at(name).width});
  }
  made.ring = ring_for(made.road, std::ranges::max(made.geometry.bodies, {}, &Body::width).width);
  made.geometry.narrowest_lane = std::ranges::min(made.road.legs(), {}, &Leg::lane_width).lane_width;
  made.lanes = lane_numbers(made.road);
  made.routes.resize(made.lanes.size());
  for (int lane = 0; lane < made.ring.lanes; ++lane) lay_out_lane(made, lane);
  for (int link = 0; link < std::ssize(made.lanes); ++link) made.geometry.links.push_back(geometry_of(made, link));
  keep_waiting_points_clear(made);
  return made;
}

GapHeadways entry_headways(int circulating_lanes, int ring_lane) {
  const auto [a, b] = circulating_lanes == 1 ? std::pair{1380.0, 0.00102}  // veh/h and h/veh
                      : ring_lane == 0       ? std::pair{1420.0, 0.00085}
                                             : std::pair{1350.0, 0.00092};
  const double follow_up = 3600 / a;
  // The formula is for random headways, but a two-lane entry sends its vehicles round abreast, which leaves more gaps.
  // The manual's curves are of real rings, so this is fitted to them with several entries full at once.
  const double abreast = circulating_lanes == 1 ? 0.0 : 0.5;  // s
  // The manual counts a heavy vehicle as two cars. Its extra critical headway is the two-way stop's.
  return {.critical = 3600 * b + follow_up / 2 + abreast,
          .follow_up = follow_up,
          .heavy_critical = 1.0,
          .heavy_follow_up = follow_up};
}

}  // namespace lanefree::signals
