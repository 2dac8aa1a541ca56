#include "signal/logic/stopping_places.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

namespace lanefree::signals {
namespace {

constexpr double never = std::numeric_limits<double>::infinity();

/// The farthest position on a link at which no body can be touched by any on the other.
double last_clear_position(ConflictAreas& areas, int bodies, int link, int other) {
  double first = never;
  for (int own = 0; own < bodies; ++own) {
    for (int foe = 0; foe < bodies; ++foe) {
      const ConflictArea& area = areas.between({link, own}, {other, foe});
      if (!area.empty()) first = std::min(first, area.front().at);
    }
  }
  return first - ConflictAreas::spacing;
}

}  // namespace

void place_setbacks(Junction& junction) {
  JunctionGeometry& geometry = junction.geometry;
  ConflictAreas areas(geometry);
  const int links = static_cast<int>(geometry.links.size());
  std::map<int, double> setbacks;  // m by lane
  for (int link = 0; link < links; ++link) {
    double& setback = setbacks[junction.lane_of(link)];
    for (int other = 0; other < links; ++other) {
      if (junction.lane_of(other) == junction.lane_of(link)) continue;
      const double clear = last_clear_position(areas, static_cast<int>(geometry.bodies.size()), link, other);
      setback = std::max(setback, std::ceil(-stop_line_gap - clear));
    }
  }
  for (int link = 0; link < links; ++link) geometry.links[link].setback = setbacks[junction.lane_of(link)];
}

void place_waiting_points(Junction& junction) {
  constexpr double least_room = 1.5;  // m; with less, drivers give way at the line
  JunctionGeometry& geometry = junction.geometry;
  ConflictAreas areas(geometry);
  const int links = static_cast<int>(geometry.links.size());
  const std::vector<Stage> stages = stages_of(junction.layout);
  for (int link = 0; link < links; ++link) {
    if (!junction.turns_across(link)) continue;
    double point = never;
    for (const Stage& stage : stages) {
      const Aspects aspects = aspects_of(junction.layout, stage);
      for (int other = 0; other < links && aspects[link] == Aspect::give_way; ++other) {
        if (!may_go(aspects[other]) || geometry.links[other].leg == geometry.links[link].leg) continue;
        point = std::min(point, last_clear_position(areas, static_cast<int>(geometry.bodies.size()), link, other));
      }
    }
    point = std::min(point, point < never ? length_of(geometry.links[link].path) - least_room : 0.0);
    geometry.links[link].waiting_point = point >= least_room ? point : 0.0;
  }
}

double room_for_tail(const JunctionGeometry& geometry, ConflictAreas& areas, BodyOnLink follower, BodyOnLink leader) {
  const double waiting_point = geometry.links[leader.link].waiting_point;
  double room = 0.0;
  for (const Contact& contact : areas.between(follower, leader)) {
    const auto gap_at = [&](double position) { return position - geometry.bodies[leader.body].length - contact.at; };
    const double waiting = std::min(contact.last, waiting_point);
    if (waiting_point > 0 && contact.first <= waiting) room = std::max(room, gap_at(waiting));
    constexpr double kept_on_the_move = 1.0;  // m, by the time gap
    room = std::max(room, gap_at(contact.last) - kept_on_the_move);
  }
  return room;
}

}  // namespace lanefree::signals
