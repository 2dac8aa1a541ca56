#include "signal/sumo/network.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <pugixml.hpp>
#include <sstream>

#include "base/files.hpp"
#include "geometry/vector.hpp"
#include "lanefree/error.hpp"
#include "signal/sumo/child.hpp"
#include "signal/sumo/job.hpp"
#include "signal/sumo/paths.hpp"

namespace lanefree::sumo {
namespace {

constexpr std::array all_arms = {Arm::south, Arm::east, Arm::north, Arm::west};

std::string nodes_xml(const NetworkPlan& plan) {
  const double half = half_width(plan.intersection);
  std::string xml = fmt::format(
      R"(<nodes><node id="{0}" x="0" y="0" type="traffic_light" shape="-{1},-{1} {1},-{1} {1},{1} -{1},{1}"/>)",
      signal_id, half);
  for (const Arm arm : all_arms) {
    const Point end = (half + plan.road_length) * outward(arm);
    xml += fmt::format(R"(<node id="{}" x="{}" y="{}" type="dead_end"/>)", arm_letter(arm), end.x, end.y);
  }
  return xml + "</nodes>";
}

std::string edges_xml(const NetworkPlan& plan) {
  std::string xml = "<edges>";
  const auto add = [&](const std::string& id, std::string_view from, std::string_view to) {
    xml += fmt::format(R"(<edge id="{}" from="{}" to="{}" numLanes="{}" width="{}" speed="{}"/>)", id, from, to,
                       plan.intersection.lanes, plan.intersection.lane_width, plan.speed(Turn::through));
  };
  for (const Arm arm : all_arms) {
    add(entry_edge(arm), arm_letter(arm), signal_id);
    add(exit_edge(arm), signal_id, arm_letter(arm));
  }
  return xml + "</edges>";
}

std::string connection_ends(const signals::Movement& movement) {
  return fmt::format(R"(from="{0}" to="{1}" fromLane="{2}" toLane="{2}")", entry_edge(movement.arm),
                     exit_edge(exit_arm(movement.arm, movement.turn)), movement.lane);
}

std::string connections_xml(const NetworkPlan& plan) {
  std::string xml = "<connections>";
  for (const signals::Movement& movement : signals::movements(plan.intersection)) {
    // By default a driver who must give way sees the oncoming traffic only from 4.5 m, and all but stops.
    xml += fmt::format(R"(<connection {} speed="{}" visibility="{}")", connection_ends(movement),
                       plan.speed(movement.turn), plan.road_length);
    if (movement.turn == Turn::left) {
      const LeftTurnPath path = left_turn_path(plan.intersection, movement.arm, plan.widest);
      xml += fmt::format(R"( contPos="{}" shape=")", path.waiting_point);
      for (const Point& point : path.points) xml += fmt::format("{},{} ", point.x, point.y);
      xml.back() = '"';
    }
    xml += "/>";
  }
  return xml + "</connections>";
}

/// A plain two-phase program, which a run overrides. It is here to fix the order of the links.
std::string signal_xml(const NetworkPlan& plan) {
  std::string xml = fmt::format(R"(<tlLogics><tlLogic id="{}" type="static" programID="0" offset="0">)", signal_id);
  for (signals::Aspects phase : signals::cross_layout(plan.intersection, false).phases) {
    xml += fmt::format(R"(<phase duration="30" state="{}"/>)", state_of(phase));
    std::ranges::transform(phase, phase.begin(), signals::yellow_after);
    xml += fmt::format(R"(<phase duration="4" state="{}"/>)", state_of(phase));
  }
  xml += "</tlLogic>";
  int link = 0;
  for (const signals::Movement& movement : signals::movements(plan.intersection)) {
    xml += fmt::format(R"(<connection {} tl="{}" linkIndex="{}"/>)", connection_ends(movement), signal_id, link++);
  }
  return xml + "</tlLogics>";
}

/// netconvert may find a conflict between opposing left turns that are well apart, and have one always give way.
void part_opposing_left_turns(pugi::xml_node junction, int lanes) {
  const int per_arm = lanes + 2;  // its links go arm by arm, each from the right turn to the left
  const int links = arm_count * per_arm;
  for (const pugi::xml_node request : junction.children("request")) {
    const int link = request.attribute("index").as_int();
    if (link % per_arm != per_arm - 1) continue;
    for (pugi::xml_attribute attribute : {request.attribute("response"), request.attribute("foes")}) {
      std::string bits = attribute.value();
      bits.at(links - 1 - (link + links / 2) % links) = '0';
      attribute = bits.c_str();
    }
  }
}

/// Parsing also drops netconvert's opening comment, whose date would make equal nets differ.
std::string finished_net(const std::string& xml, const NetworkPlan& plan) {
  pugi::xml_document document;
  document.load_string(xml.c_str());
  const pugi::xml_node junction = document.child("net").find_child_by_attribute("junction", "id", signal_id);
  if (!junction) throw EnvironmentError("SUMO's netconvert wrote no usable net");
  if (left_turn_path(plan.intersection, Arm::south, plan.widest).clear_of_opposing) {
    part_opposing_left_turns(junction, plan.intersection.lanes);
  }
  std::ostringstream text;
  document.save(text, "  ");
  return text.str();
}

}  // namespace

NetworkPlan plan_network(const Scenario& scenario, const std::vector<signals::Entrant>& entrants) {
  NetworkPlan plan{scenario.intersection};
  double reach = 0.0;
  for (const signals::Entrant& entrant : entrants) {
    reach = std::max({reach, entrant.to_line + entrant.type.length, arrival_position(scenario, entrant)});
    plan.widest = std::max(plan.widest, entrant.type.width);
    for (const Turn turn : {Turn::right, Turn::through, Turn::left}) {
      double& speed = plan.speeds[static_cast<int>(turn)];
      speed = std::max(speed, signals::crossing_speed(scenario, entrant.type, turn));
    }
  }
  // A speed factor also applies on the arms, where it must not hold anyone back.
  double& on_arms = plan.speeds[static_cast<int>(Turn::through)];
  for (const signals::Entrant& entrant : entrants) {
    on_arms = std::max(on_arms, entrant.type.max_speed / speed_factor(plan, scenario, entrant));
  }
  on_arms = std::ceil(on_arms);
  constexpr double road_unit = 500.0;  // m; coarse, so that one net serves many batches
  plan.road_length = road_unit * (std::floor(reach / road_unit) + 1);
  return plan;
}

double speed_factor(const NetworkPlan& plan, const Scenario& scenario, const signals::Entrant& entrant) {
  const Turn turn = entrant.movement.turn;
  return turn == Turn::through ? 1.0 : signals::crossing_speed(scenario, entrant.type, turn) / plan.speed(turn);
}

double arrival_position(const Scenario& scenario, const signals::Entrant& entrant) {
  const double last_step = entrant.type.max_speed * 0.3 + 1.0;  // longer than any step, or any gap between samples
  return std::max(scenario.intersection.arm_length + entrant.type.length, entrant.finish + last_step);
}

std::string entry_edge(Arm arm) { return fmt::format("{}_in", arm_letter(arm)); }

std::string exit_edge(Arm arm) { return fmt::format("{}_out", arm_letter(arm)); }

std::string build_network(const NetworkPlan& plan, const std::filesystem::path& netconvert) {
  const Descriptor nodes = memory_file(nodes_xml(plan));
  const Descriptor edges = memory_file(edges_xml(plan));
  const Descriptor connections = memory_file(connections_xml(plan));
  const Descriptor signal = memory_file(signal_xml(plan));
  const Descriptor net = memory_file();
  Child child(
      netconvert,
      {"--node-files=" + nodes.path(), "--edge-files=" + edges.path(), "--connection-files=" + connections.path(),
       "--tllogic-files=" + signal.path(), "--output-file=" + net.path(), "--no-turnarounds",
       "--offset.disable-normalization", "--junctions.limit-turn-speed=-1", "--junctions.internal-link-detail=9",
       "--precision=4", "--xml-validation=never", "--no-warnings"},
      {nodes.number(), edges.number(), connections.number(), signal.number(), net.number()});
  wait_for_any(std::array{child.socket()});
  if (const std::string failure = child.failure(); !failure.empty()) {
    throw EnvironmentError("SUMO's netconvert failed: " + failure);
  }
  return finished_net(read_file(net.path()), plan);
}

}  // namespace lanefree::sumo
