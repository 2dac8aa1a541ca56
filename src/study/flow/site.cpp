#include "study/flow/site.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <set>

#include "model/gates.hpp"
#include "model/lane_path.hpp"
#include "model/mix.hpp"
#include "model/road_links.hpp"

namespace lanefree::flow {
namespace {

/// The quickest run along a path, from the highest speeds that a pass each way leaves.
double quickest_time(const LanePath& path, const VehicleType& type, double entry_speed, double exit_speed) {
  constexpr double longest_stretch = 0.1;  // m
  std::vector<double> stretches;
  std::vector<double> speeds = {entry_speed};
  for (const LanePath::Piece& piece : path.pieces) {
    const double limit = cornering_speed(type, piece.curvature);
    const int count = static_cast<int>(std::ceil(piece.length / longest_stretch));
    for (int k = 0; k < count; ++k) {
      stretches.push_back(piece.length / count);
      speeds.back() = std::min(speeds.back(), limit);
      speeds.push_back(limit);
    }
  }
  speeds.back() = std::min(speeds.back(), exit_speed);
  const auto reach = [&](std::size_t from, std::size_t to, double acceleration) {
    const double stretch = stretches[std::min(from, to)];
    speeds[to] = std::min(speeds[to], std::sqrt(speeds[from] * speeds[from] + 2 * acceleration * stretch));
  };
  for (std::size_t k = stretches.size(); k > 0; --k) reach(k, k - 1, type.max_deceleration);
  double time = 0.0;
  for (std::size_t k = 0; k < stretches.size(); ++k) {
    reach(k, k + 1, type.max_acceleration);
    time += 2 * stretches[k] / (speeds[k] + speeds[k + 1]);
  }
  return time;
}

using Lane = std::pair<int, int>;  // leg and lane

Lane lane_of(const Road& road, const RoadLink& link) { return {road.movements()[link.movement].from, link.from_lane}; }

/// A turn across that has to wait holds its lane up, so through drivers who have another lane leave it to the turn.
/// The capacity manual calls that a de facto turn lane.
bool uses_de_facto_turn_lane(const Road& road, const std::vector<double>& rates, const RoadLink& link) {
  const auto turns_across = [&](const RoadLink& one) {
    return rates[one.movement] > 0.0 && is_far_side(road, road.movements()[one.movement].turn);
  };
  const auto is_turn_lane = [&](const RoadLink& one) {
    return std::ranges::any_of(road.links(), [&](const RoadLink& other) {
      return lane_of(road, other) == lane_of(road, one) && turns_across(other);
    });
  };
  return is_turn_lane(link) && !turns_across(link) && std::ranges::any_of(road.links(), [&](const RoadLink& other) {
           return other.movement == link.movement && !is_turn_lane(other);
         });
}

/// Joins the movements of a leg that meet in a lane, directly or through others.
std::vector<LaneGroup> lane_groups(const Road& road, const std::vector<double>& rates) {
  struct Part {
    std::set<int> movements;
    std::set<Lane> lanes;
  };
  std::vector<Part> parts;
  for (const RoadLink& link : road.links()) {
    if (rates[link.movement] <= 0.0 || uses_de_facto_turn_lane(road, rates, link)) continue;
    const Lane lane = lane_of(road, link);
    const auto apart = [&](const Part& part) {
      return !part.movements.contains(link.movement) && !part.lanes.contains(lane);
    };
    const auto touched = std::stable_partition(parts.begin(), parts.end(), apart);
    Part joined{{link.movement}, {lane}};
    for (auto part = touched; part != parts.end(); ++part) {
      joined.movements.merge(part->movements);
      joined.lanes.merge(part->lanes);
    }
    parts.erase(touched, parts.end());
    parts.push_back(std::move(joined));
  }
  std::vector<LaneGroup> groups;
  for (const Part& part : parts) {
    LaneGroup group{{part.movements.begin(), part.movements.end()}, static_cast<int>(part.lanes.size())};
    for (const int movement : group.movements) group.volume += rates[movement];
    groups.push_back(std::move(group));
  }
  std::ranges::sort(groups, {}, &LaneGroup::movements);
  return groups;
}

std::vector<Approach> approaches_of(const Road& road, const std::vector<LaneGroup>& groups) {
  std::vector<Approach> approaches;
  for (int k = 0; k < std::ssize(groups); ++k) {
    const RoadMovement& first = road.movements()[groups[k].movements.front()];
    auto approach = std::ranges::find(approaches, first.from, &Approach::leg);
    if (approach == approaches.end()) {
      const bool by_compass = first.name.find('-') == std::string::npos;
      const std::string name = by_compass ? first.name.substr(0, 2) : road.legs()[first.from].name;
      approach = approaches.insert(approach, {name, first.from});
    }
    approach->groups.push_back(k);
    approach->movements.insert(approach->movements.end(), groups[k].movements.begin(), groups[k].movements.end());
  }
  return approaches;
}

}  // namespace

double free_flow_time(const Scenario& scenario, const Road& road, int movement, const VehicleType& type) {
  const RoadMovement& way = road.movements()[movement];
  const VehicleType limited = type_on(scenario, road, movement, type);
  double least = std::numeric_limits<double>::infinity();
  for (const RoadLink& link : road.links()) {
    if (link.movement != movement) continue;
    least = std::min(least, quickest_time(lane_path(scenario, road, link, limited), limited,
                                          road_speed(scenario, road.legs()[way.from], type),
                                          road_speed(scenario, road.legs()[way.to], type)));
  }
  return least;
}

Site::Site(const Scenario& studied)
    : scenario(studied),
      road(studied.intersection),
      rates(demand_rates(studied, road)),
      groups(lane_groups(road, rates)),
      approaches(approaches_of(road, groups)),
      free_flow_times(rates.size()) {
  const std::map<std::string, double> shares = type_shares(scenario.demand.mix);
  for (const LaneGroup& group : groups) {
    volume += group.volume;
    lanes += group.lanes;
    for (const int movement : group.movements) {
      for (const auto& [name, type] : scenario.types) {
        free_flow_times[movement].push_back(shares.contains(name) ? free_flow_time(scenario, road, movement, type)
                                                                  : 0.0);
      }
    }
  }
}

}  // namespace lanefree::flow
