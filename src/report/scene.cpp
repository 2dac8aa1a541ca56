#include "report/scene.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <nlohmann/json.hpp>
#include <set>

#include "geometry/vector.hpp"
#include "io/scenario_text.hpp"
#include "model/crossings.hpp"
#include "model/road.hpp"

namespace lanefree::report {
namespace {

/// The lanes of one leg that lead one way.
struct Carriageway {
  const Road& road;
  int leg = 0;
  bool incoming = true;

  int lanes() const { return incoming ? road.legs()[leg].lanes_in : road.legs()[leg].lanes_out; }

  /// On the edge that has `lanes_outside` lanes between it and the kerb, `distance` metres out from the stop line.
  Point edge(int lanes_outside, double distance) const {
    const Pose middle = incoming ? road.incoming(leg, 0, distance) : road.outgoing(leg, 0, distance);
    const double to_left = (lanes_outside - 0.5) * road.legs()[leg].lane_width * (road.left_hand() ? -1 : 1);
    return position(middle) + to_left * left_of(direction(middle.heading));
  }
};

/// m out from the junction's edge, which a crossing sets back.
double stop_line_of(int leg, const std::vector<Crosswalk>& crossings) {
  const auto crossing = std::ranges::find(crossings, leg, &Crosswalk::leg);
  return crossing != crossings.end() ? crossing->stop_line() : 0.0;
}

void add_markings(Json& markings, const Road& road, int index, double stop_line) {
  const Leg& leg = road.legs()[index];
  const auto add = [&](const char* kind, Point from, Point to) {
    markings.push_back({{"kind", kind}, {"ends", corners_json({from, to})}});
  };
  const Carriageway in{road, index, true};
  for (const Carriageway& way : {in, Carriageway{road, index, false}}) {
    for (int lane = 1; lane < way.lanes(); ++lane) add("lane", way.edge(lane, stop_line), way.edge(lane, leg.length));
  }
  if (leg.lanes_in == 0) return;
  add("stop", in.edge(0, stop_line), in.edge(leg.lanes_in, stop_line));
  if (leg.lanes_out > 0 && leg.median == 0.0)
    add("centre", in.edge(leg.lanes_in, stop_line), in.edge(leg.lanes_in, leg.length));
}

std::vector<Crosswalk> crossings_in_use(const Scenario& scenario, const Road& road, bool has_people) {
  return has_people ? crosswalks(scenario, road) : std::vector<Crosswalk>();
}

}  // namespace

Json corners_json(const std::vector<Point>& points) {
  Json corners = Json::array();
  for (const Point& point : points)
    corners.push_back({std::round(point.x * 1e3) / 1e3, std::round(point.y * 1e3) / 1e3});
  return corners;
}

Json empty_scene(std::uint64_t key, const Scenario& scenario, bool has_people) {
  const Road road(scenario.intersection);
  const std::vector<Crosswalk> crossings = crossings_in_use(scenario, road, has_people);
  Json scene = {{"key", key},
                {"vehicles", scenario.vehicles.size()},
                {"obstacles", scenario.obstacles.size()},
                {"left_hand", road.left_hand()},
                {"kerbs", Json::array()},
                {"markings", Json::array()},
                {"movements", Json::array()}};
  for (const Polygon& polygon : kerbs(scenario)) scene["kerbs"].push_back(corners_json(polygon));
  for (int index = 0; index < std::ssize(road.legs()); ++index) {
    const Leg& leg = road.legs()[index];
    add_markings(scene["markings"], road, index, stop_line_of(index, crossings));
    scene["legs"].push_back({{"name", leg.name},
                             {"street", leg.street},
                             {"direction", leg.direction},
                             {"setback", leg.setback},
                             {"entry", leg.lanes_in > 0}});
  }
  for (const RoadMovement& movement : road.movements()) scene["movements"].push_back({movement.name, movement.from});
  for (const Crosswalk& crossing : crossings)
    scene["crossings"].push_back(Json{{"area", corners_json(crossing.area())}});
  return scene;
}

Json layout_scene(const Scenario& scenario, bool has_people) {
  const Road road(scenario.intersection);
  const std::vector<Crosswalk> crossings = crossings_in_use(scenario, road, has_people);
  Json scene = empty_scene(0, scenario, has_people);
  scene["scenario"] = Json::parse(scenario_json(scenario));
  std::map<std::pair<int, int>, std::set<double>> bends;  // rad to the left, by leg and lane
  for (const RoadLink& link : road.links()) {
    const RoadMovement& movement = road.movements()[link.movement];
    bends[{movement.from, link.from_lane}].insert(
        wrap_angle(road.legs()[movement.to].direction - road.legs()[movement.from].direction + std::numbers::pi));
  }
  for (const auto& [lane, turns] : bends) {
    const Pose mouth = road.incoming(lane.first, lane.second, stop_line_of(lane.first, crossings));
    scene["lanes"].push_back({{"x", mouth.x}, {"y", mouth.y}, {"heading", mouth.heading}, {"bends", turns}});
  }
  return scene;
}

}  // namespace lanefree::report
