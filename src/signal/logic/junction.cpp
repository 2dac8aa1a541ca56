#include "signal/logic/junction.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "geometry/vector.hpp"
#include "model/lane_path.hpp"
#include "model/road_links.hpp"
#include "signal/logic/conflicts.hpp"
#include "signal/logic/phases.hpp"
#include "signal/logic/stopping_places.hpp"
#include "signal/logic/two_way_stop.hpp"

namespace lanefree::signals {
namespace {

/// Of a movement's links that have the same lane at one end, keeps the first with the fewest sharers.
template <class Sharers>
std::vector<RoadLink> one_per_lane(const std::vector<RoadLink>& all, int RoadLink::*lane, const Sharers& sharers) {
  std::vector<RoadLink> kept;
  for (const RoadLink& link : all) {
    const auto twin = std::ranges::find_if(
        kept, [&](const RoadLink& other) { return other.movement == link.movement && other.*lane == link.*lane; });
    if (twin == kept.end()) {
      kept.push_back(link);
    } else if (sharers(link) < sharers(*twin)) {
      *twin = link;
    }
  }
  return kept;
}

/// Where a lane leads to several lanes of one leg, its drivers take the one that the fewest other lanes lead to.
/// Where several lead to one, they merge before the junction, as SUMO's lock up inside it: into the least shared lane.
std::vector<RoadLink> links_in_use(const Road& road) {
  const auto into_its_exit = [&](const RoadLink& link) {
    return std::ranges::count_if(road.links(), [&](const RoadLink& other) {
      return other.movement == link.movement && other.to_lane == link.to_lane;
    });
  };
  const auto from_its_lane = [&](const RoadLink& link) {
    return std::ranges::count_if(road.links(), [&](const RoadLink& other) {
      return road.movements()[other.movement].from == road.movements()[link.movement].from &&
             other.from_lane == link.from_lane;
    });
  };
  return one_per_lane(one_per_lane(road.links(), &RoadLink::from_lane, into_its_exit), &RoadLink::to_lane,
                      from_its_lane);
}

std::vector<Link> numbered_lanes(const Junction& junction) {
  using Numbers = std::map<std::pair<int, int>, int>;
  const auto number = [](Numbers& numbers, int leg, int lane) {
    return numbers.try_emplace({leg, lane}, static_cast<int>(numbers.size())).first->second;
  };
  Numbers incoming;
  Numbers outgoing;
  std::vector<Link> links;
  for (const RoadLink& link : junction.links) {
    const RoadMovement& movement = junction.road.movements()[link.movement];
    links.push_back({number(incoming, movement.from, link.from_lane), number(outgoing, movement.to, link.to_lane)});
  }
  return links;
}

std::vector<double> crossing_speeds(const Scenario& scenario, const Junction& junction, const VehicleType& type) {
  std::vector<double> speeds;
  for (const RoadLink& link : junction.links) {
    double speed = type.max_speed;
    for (const LanePath::Piece& piece : lane_path(scenario, junction.road, link, type).pieces) {
      speed = std::min(speed, cornering_speed(type, piece.curvature));
    }
    speeds.push_back(speed);
  }
  return speeds;
}

Rank rank_of(const Junction& junction, int link) {
  if (junction.movement_of(link).turn == Turn::through) return Rank::through;
  return junction.turns_across(link) ? Rank::across : Rank::kerb_side;
}

std::vector<LinkGeometry> link_geometry(const Junction& junction) {
  std::vector<LinkGeometry> all;
  for (Path& path : connectors(junction.road, junction.links, junction.widest)) {
    const int link = static_cast<int>(all.size());
    const RoadMovement& movement = junction.movement_of(link);
    all.push_back({.path = std::move(path),
                   .ahead = direction(junction.stop_line(link).heading),
                   .onward = direction(junction.road.outgoing(movement.to, junction.links[link].to_lane, 0.0).heading),
                   .leg = movement.from,
                   .rank = rank_of(junction, link)});
  }
  return all;
}

}  // namespace

std::vector<int> Junction::links_of(int movement) const {
  std::vector<int> found;
  for (int link = 0; link < std::ssize(links); ++link) {
    if (links[link].movement == movement) found.push_back(link);
  }
  return found;
}

int Junction::body_of(const std::string& type) const {
  return static_cast<int>(std::distance(speeds.begin(), speeds.find(type)));
}

Pose Junction::stop_line(int link) const {
  const double lead_in = link < std::ssize(geometry.links) ? geometry.links[link].lead_in : 0.0;
  return road.incoming(movement_of(link).from, links[link].from_lane, lead_in);
}

bool Junction::turns_across(int link) const { return is_far_side(road, movement_of(link).turn); }

bool Junction::goes_before(int link, int other) const {
  return std::pair{rank_of(*this, link), link} < std::pair{rank_of(*this, other), other};
}

Junction junction_for(Scenario scenario) {
  scenario.obstacles.clear();
  Junction junction{.road = Road(scenario.intersection)};
  junction.links = links_in_use(junction.road);
  junction.layout.links = numbered_lanes(junction);
  for (const auto& [name, type] : scenario.types) {
    junction.widest = std::max(junction.widest, type.width);
    junction.speeds[name] = crossing_speeds(scenario, junction, type);
    junction.geometry.bodies.push_back({type.length, type.width});
  }
  junction.geometry.narrowest_lane = std::ranges::min(junction.road.legs(), {}, &Leg::lane_width).lane_width;
  junction.geometry.links = link_geometry(junction);
  junction.conflicts = conflicts_of(junction);
  place_setbacks(junction);
  return junction;
}

Junction with_phases(Junction junction, const Scenario& scenario, const Phasing& phasing) {
  if (phasing.policy == SignalPolicy::two_way_stop) return with_two_way_stop(std::move(junction), phasing.major_road);
  junction.layout.phases = phases_of(scenario, junction, phasing, junction.notes);
  if (phasing.policy == SignalPolicy::all_way_stop) return junction;
  place_waiting_points(junction);
  for (std::size_t link = 0; link < junction.links.size(); ++link) {
    const Way way = junction.road.way_of(junction.links[link].movement);
    junction.geometry.links[link].turns_on_red = std::ranges::count(scenario.intersection.turn_on_red, way) > 0;
  }
  return junction;
}

std::optional<std::string> too_wide(const Road& road, int movement, const VehicleType& type) {
  for (const int index : {road.movements()[movement].from, road.movements()[movement].to}) {
    const Leg& leg = road.legs()[index];
    if (type.width <= leg.lane_width) continue;
    return fmt::format("it is {} m wide, and the lane_width of leg {} is {} m", type.width, leg.name, leg.lane_width);
  }
  return std::nullopt;
}

}  // namespace lanefree::signals
