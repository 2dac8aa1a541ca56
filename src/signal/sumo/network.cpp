#include "signal/sumo/network.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "base/files.hpp"
#include "geometry/vector.hpp"
#include "lanefree/error.hpp"
#include "model/road_shape.hpp"
#include "signal/logic/priority_rules.hpp"
#include "signal/sumo/child.hpp"
#include "signal/sumo/job.hpp"

namespace lanefree::sumo {
namespace {

using signals::Junction;

/// Legs go by number unless all their names are plain.
std::string leg_id(const Road& road, int leg) {
  const bool plain = std::ranges::all_of(road.legs(), [](const Leg& one) { return one.name == plain_part(one.name); });
  return plain ? road.legs()[leg].name : fmt::format("leg{}", leg + 1);
}

std::string shape_text(const std::vector<Point>& points) {
  std::string text;
  for (const Point& point : points) text += fmt::format("{}{:.6f},{:.6f}", text.empty() ? "" : " ", point.x, point.y);
  return text;
}

double lead_in_of(const Junction& junction, int leg) {
  const auto link = std::ranges::find(junction.geometry.links, leg, &signals::LinkGeometry::leg);
  return link == junction.geometry.links.end() ? 0.0 : link->lead_in;
}

/// Through the ends of the stop lines, at which netconvert cuts the lanes.
std::vector<Point> junction_shape(const Junction& junction) {
  const Road& road = junction.road;
  std::vector<Point> shape;
  for (int index = 0; index < std::ssize(road.legs()); ++index) {
    const Leg& leg = road.legs()[index];
    const double right = -right_width(leg, road.left_hand());
    const double left = left_width(leg, road.left_hand());
    std::vector<Point> corners = {leg_point(leg, leg.setback, right), leg_point(leg, leg.setback, left)};
    if (const double back = lead_in_of(junction, index); back > 0) {  // a step, round the incoming lanes
      const double lanes = leg.lanes_in * leg.lane_width;
      const double middle = road.left_hand() ? right + lanes : left - lanes;
      const double at_right = leg.setback + (road.left_hand() ? back : 0.0);
      const double at_left = leg.setback + (road.left_hand() ? 0.0 : back);
      corners = {leg_point(leg, at_right, right), leg_point(leg, at_right, middle), leg_point(leg, at_left, middle),
                 leg_point(leg, at_left, left)};
    }
    for (const Point corner : corners) {
      if (std::ranges::none_of(shape, [&](Point known) { return norm(known - corner) < 1e-3; }))
        shape.push_back(corner);
    }
  }
  return shape;
}

double link_speed(const Junction& junction, int link) {
  double fastest = 0.0;
  for (const auto& [type, speeds] : junction.speeds) fastest = std::max(fastest, speeds[link]);
  return fastest;
}

/// A speed factor also applies on the legs, where it must hold no one back. Each vehicle's top speed is its limit
/// there.
double leg_speed(const Scenario& scenario, const Junction& junction) {
  double fastest = 0.0;
  for (const auto& [type, speeds] : junction.speeds) {
    for (int link = 0; link < std::ssize(speeds); ++link) {
      fastest = std::max(fastest, scenario.types.at(type).max_speed / speed_factor(scenario, junction, type, link));
    }
  }
  return std::ceil(fastest);
}

/// One way of a leg, and the node at its far end.
void add_edge(NetworkPlan& plan, const Junction& junction, int index, bool incoming, double speed) {
  const Road& road = junction.road;
  const double line = incoming ? lead_in_of(junction, index) : 0.0;
  const Leg& leg = road.legs()[index];
  const int lanes = incoming ? leg.lanes_in : leg.lanes_out;
  const auto middle = [&](double distance) {
    const auto lane_at = incoming ? &Road::incoming : &Road::outgoing;
    return 0.5 *
           (position((road.*lane_at)(index, 0, distance)) + position((road.*lane_at)(index, lanes - 1, distance)));
  };
  const std::string id = leg_id(road, index) + (incoming ? "_in" : "_out");
  const Point far = middle(line + plan.road_length);
  std::vector<Point> shape = {middle(line), far};
  std::array<std::string, 2> ends = {signal_id, id + "_end"};
  if (incoming) {
    std::ranges::reverse(shape);
    std::ranges::reverse(ends);
  }
  plan.nodes += fmt::format(R"(<node id="{}_end" x="{:.6f}" y="{:.6f}" type="dead_end"/>)", id, far.x, far.y);
  plan.edges += fmt::format(
      R"(<edge id="{}" from="{}" to="{}" numLanes="{}" width="{}" speed="{}" length="{}" spreadType="center" shape="{}"/>)",
      id, ends[0], ends[1], lanes, leg.lane_width, speed, plan.road_length, shape_text(shape));
}

std::string connection_ends(const Junction& junction, int link) {
  return fmt::format(R"(from="{}" to="{}" fromLane="{}" toLane="{}")", entry_edge(junction, link),
                     exit_edge(junction, link), junction.links[link].from_lane, junction.links[link].to_lane);
}

std::string connections_xml(const Junction& junction, double road_length) {
  std::string xml = "<connections>";
  for (int link = 0; link < std::ssize(junction.links); ++link) {
    // By default a driver who must give way sees the oncoming traffic only from 4.5 m, and all but stops. One who
    // kept the junction clear would not go up to its waiting point.
    xml += fmt::format(R"(<connection {} speed="{}" visibility="{}" keepClear="false" contPos="{}" shape="{}"/>)",
                       connection_ends(junction, link), link_speed(junction, link), road_length,
                       junction.geometry.links[link].waiting_point, shape_text(junction.path_of(link)));
  }
  return xml + "</connections>";
}

/// A plain program, which a run overrides. It is here to fix the order of the links, and of their waiting points.
std::string signal_xml(const Junction& junction) {
  const std::vector<std::optional<int>> second_signals = signals::waiting_point_signals(junction.geometry);
  const std::string inside(second_signals.size() - std::ranges::count(second_signals, std::optional<int>()), 'g');
  std::string xml = fmt::format(R"(<tlLogics><tlLogic id="{}" type="static" programID="0" offset="0">)", signal_id);
  for (const signals::Stage& stage : signals::stages_of(junction.layout)) {
    signals::Aspects aspects = signals::aspects_of(junction.layout, stage);
    xml += fmt::format(R"(<phase duration="30" state="{}{}"/>)", state_of(aspects), inside);
    std::ranges::transform(aspects, aspects.begin(), signals::yellow_after);
    xml += fmt::format(R"(<phase duration="4" state="{}{}"/>)", state_of(aspects), inside);
  }
  xml += "</tlLogic>";
  for (int link = 0; link < std::ssize(junction.links); ++link) {
    const std::optional<int> second = second_signals[link];
    xml += fmt::format(R"(<connection {} tl="{}" linkIndex="{}"{}/>)", connection_ends(junction, link), signal_id, link,
                       second ? fmt::format(R"( linkIndex2="{}")", *second) : "");
  }
  return xml + "</tlLogics>";
}

}  // namespace

NetworkPlan plan_network(const Scenario& scenario, const Junction& junction, SignalPolicy policy, double reach) {
  constexpr double road_unit = 500.0;  // m; coarse, so that one net serves many runs
  NetworkPlan plan{.road_length = road_unit * (std::floor(reach / road_unit) + 1),
                   .left_hand = junction.road.left_hand(),
                   .right_of_way = right_of_way(junction, policy != SignalPolicy::all_way_stop)};
  plan.nodes = fmt::format(R"(<nodes><node id="{}" x="0" y="0" type="traffic_light" shape="{}"/>)", signal_id,
                           shape_text(junction_shape(junction)));
  plan.edges = "<edges>";
  // Only edges in use, as netconvert would guess connections for the others.
  std::set<std::pair<int, bool>> used;
  for (const RoadMovement& movement : junction.road.movements())
    used.insert({{movement.from, true}, {movement.to, false}});
  const double speed = leg_speed(scenario, junction);
  for (const auto& [leg, incoming] : used) add_edge(plan, junction, leg, incoming, speed);
  plan.nodes += "</nodes>";
  plan.edges += "</edges>";
  plan.connections = connections_xml(junction, plan.road_length);
  plan.signal = signal_xml(junction);
  for (int link = 0; link < std::ssize(junction.links); ++link) {
    plan.right_of_way.ways.push_back(
        {fmt::format("{}_{}", entry_edge(junction, link), junction.links[link].from_lane), exit_edge(junction, link)});
  }
  return plan;
}

double speed_factor(const Scenario& scenario, const Junction& junction, const std::string& type, int link) {
  const double speed = junction.speeds.at(type)[link];
  return speed < scenario.types.at(type).max_speed ? speed / link_speed(junction, link) : 1.0;
}

std::string entry_edge(const Junction& junction, int link) {
  return leg_id(junction.road, junction.movement_of(link).from) + "_in";
}

std::string exit_edge(const Junction& junction, int link) {
  return leg_id(junction.road, junction.movement_of(link).to) + "_out";
}

std::string build_network(const NetworkPlan& plan, const std::filesystem::path& netconvert) {
  const Descriptor nodes = memory_file(plan.nodes);
  const Descriptor edges = memory_file(plan.edges);
  const Descriptor connections = memory_file(plan.connections);
  const Descriptor signal = memory_file(plan.signal);
  const Descriptor net = memory_file();
  std::vector<std::string> arguments({"--node-files=" + nodes.path(), "--edge-files=" + edges.path(),
                                      "--connection-files=" + connections.path(), "--tllogic-files=" + signal.path(),
                                      "--output-file=" + net.path(), "--no-turnarounds",
                                      "--offset.disable-normalization", "--junctions.limit-turn-speed=-1",
                                      "--precision=4", "--xml-validation=never", "--no-warnings"});
  if (plan.left_hand) arguments.emplace_back("--lefthand");
  Child child(netconvert, std::move(arguments),
              {nodes.number(), edges.number(), connections.number(), signal.number(), net.number()});
  wait_for_any(std::array{child.socket()});
  if (const std::string failure = child.failure(); !failure.empty()) {
    throw EnvironmentError("SUMO's netconvert failed: " + failure);
  }
  return with_right_of_way(read_file(net.path()), plan.right_of_way);
}

}  // namespace lanefree::sumo
