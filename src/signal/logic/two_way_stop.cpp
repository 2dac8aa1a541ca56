#include "signal/logic/two_way_stop.hpp"

#include <algorithm>
#include <utility>

#include "signal/logic/phase_parts.hpp"
#include "signal/logic/stopping_places.hpp"

namespace lanefree::signals {
namespace {

/// What each link is shown for good.
Aspects two_way_aspects(const Junction& junction, const std::array<int, 2>& major) {
  const auto is_major = [&](int leg) { return std::ranges::count(major, leg) > 0; };
  const auto major_links = links_where(junction, [&](int link) { return is_major(junction.movement_of(link).from); });
  Aspects aspects(junction.links.size(), Aspect::red);
  for (const int link : major_links) {
    const RoadMovement& own = junction.movement_of(link);
    const auto has_priority = [&](int other) {
      const RoadMovement& oncoming = junction.movement_of(other);
      return junction.conflicts[link][other] && oncoming.from != own.from &&
             (is_major(oncoming.to) || junction.goes_before(other, link));
    };
    aspects[link] =
        !is_major(own.to) && std::ranges::any_of(major_links, has_priority) ? Aspect::give_way : Aspect::green;
  }
  return aspects;
}

int through_lanes(const Junction& junction, const std::array<int, 2>& major) {
  const auto lanes = [&](int from, int to) {
    const std::optional<int> movement = junction.road.find_movement(from, to);
    return movement ? static_cast<int>(junction.links_of(*movement).size()) : 1;
  };
  return std::max(lanes(major[0], major[1]), lanes(major[1], major[0]));
}

}  // namespace

std::array<int, 2> major_road(const Road& road, const std::vector<double>& volumes) {
  const std::vector<Leg>& legs = road.legs();
  std::vector<double> entering(legs.size());
  for (std::size_t movement = 0; movement < volumes.size(); ++movement) {
    entering[road.movements()[movement].from] += volumes[movement];
  }
  const auto merit = [&](const std::array<int, 2>& pair) {
    const double volume = entering[pair[0]] + entering[pair[1]];
    return std::pair{volume > 0 && face_each_other(legs[pair[0]], legs[pair[1]]), volume};
  };
  std::array best = {0, 1};
  for (int first = 0; first < std::ssize(legs); ++first) {
    for (int second = first + 1; second < std::ssize(legs); ++second) {
      if (merit({first, second}) > merit(best)) best = {first, second};
    }
  }
  return best;
}

GapHeadways minor_headways(Rank rank, int major_lanes, bool is_tee) {
  // By Rank, and then for one, two and three lanes each way.
  using Table = std::array<std::array<double, 3>, 3>;
  constexpr Table critical = {{{6.5, 6.5, 6.5}, {6.2, 6.9, 7.1}, {7.1, 7.5, 6.4}}};
  constexpr Table follow_up = {{{4.0, 4.0, 4.0}, {3.3, 3.3, 3.9}, {3.5, 3.5, 3.8}}};
  const auto row = static_cast<std::size_t>(rank);
  const int column = std::min(major_lanes, 3) - 1;
  return {.critical = critical.at(row).at(column) - (is_tee && rank == Rank::across ? 0.7 : 0.0),
          .follow_up = follow_up.at(row).at(column),
          .heavy_critical = major_lanes > 1 ? 2.0 : 1.0,
          .heavy_follow_up = major_lanes > 1 ? 1.0 : 0.9};
}

Junction with_two_way_stop(Junction junction, const std::array<int, 2>& major) {
  junction.layout.phases = {{.aspects = two_way_aspects(junction, major)}};
  settle_priorities(junction, junction.layout);
  place_waiting_points(junction);
  const int lanes = through_lanes(junction, major);
  for (std::size_t link = 0; link < junction.links.size(); ++link) {
    if (may_go(junction.layout.phases.front().aspects[link])) continue;
    LinkGeometry& geometry = junction.geometry.links[link];
    geometry.headways = minor_headways(geometry.rank, lanes, junction.road.legs().size() == 3);
  }
  return junction;
}

std::vector<double> lane_equivalents(const Junction& junction) {
  constexpr double giving_way = 5.0;  // so that drivers on the major road keep out from behind a turn that may wait
  std::vector<double> equivalents;
  for (const Aspect aspect : junction.layout.phases.front().aspects) {
    equivalents.push_back(aspect == Aspect::give_way ? giving_way : 1.0);
  }
  return equivalents;
}

}  // namespace lanefree::signals
