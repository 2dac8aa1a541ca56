// CityFlow's light phases say only who may go. Of two green movements that conflict, a right turn gives way to a left
// one, and both to traffic that goes straight.

#include "import/maps/cityflow_lights.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "geometry/vector.hpp"
#include "import/net/mouth.hpp"

namespace lanefree::import::maps {
namespace {

constexpr std::size_t most_light_phases = 200;

int priority_of(const RoadTurn& turn) { return turn.type == "turn_right" ? 0 : turn.type == "turn_left" ? 1 : 2; }

/// For each turn, those that it gives way to. Two cross where their ends alternate round the junction.
std::vector<std::vector<std::size_t>> turns_ahead(const net::Network& network, const std::vector<RoadTurn>& turns) {
  const auto bearing = [&](int edge, bool incoming) {
    const net::Mouth mouth = net::mouth_of(network, edge, incoming);
    const Point seen = mouth.middle() - network.nodes[mouth.node].centre;
    return std::atan2(seen.y, seen.x);
  };
  std::vector<std::pair<double, double>> ends;
  ends.reserve(turns.size());
  for (const RoadTurn& turn : turns)
    ends.emplace_back(std::minmax({bearing(turn.from, true), bearing(turn.to, false)}));
  std::vector<std::vector<std::size_t>> ahead(turns.size());
  for (std::size_t i = 0; i < turns.size(); ++i) {
    const auto lies_between = [&](double end) { return ends[i].first < end && end < ends[i].second; };
    for (std::size_t other = 0; other < turns.size(); ++other) {
      if (turns[other].from == turns[i].from || priority_of(turns[other]) < priority_of(turns[i])) continue;
      if (network.edges[turns[other].from].from == network.edges[turns[other].to].to) continue;  // a U-turn
      if (turns[other].to == turns[i].to || lies_between(ends[other].first) != lies_between(ends[other].second)) {
        ahead[i].push_back(other);
      }
    }
  }
  return ahead;
}

/// A turn that is never stopped has no signal in effect, so it gives way always if it ever does.
void free_unstopped_turns(std::vector<net::ProgramPhase>& phases, std::size_t turns) {
  for (std::size_t i = 0; i < turns; ++i) {
    const auto shows = [&](char letter) {
      return std::ranges::any_of(phases, [&](const net::ProgramPhase& phase) { return phase.state[i] == letter; });
    };
    if (shows('r') || !shows('g')) continue;
    for (net::ProgramPhase& phase : phases) phase.state[i] = 'g';
  }
}

}  // namespace

bool has_light_phases(const JsonItem& junction) {
  return !junction.flag("virtual") && junction.has("trafficLight") &&
         junction.at("trafficLight").list("lightphases").size() > 1;
}

net::Program light_program(const JsonItem& junction, const net::Network& network, const std::vector<RoadTurn>& turns) {
  const std::vector<JsonItem> items = junction.at("trafficLight").list("lightphases");
  if (items.size() > most_light_phases) junction.refuse(fmt::format("over {} lightphases", most_light_phases));
  const std::vector<std::vector<std::size_t>> ahead = turns_ahead(network, turns);
  net::Program program{.id = "lightphases"};
  for (const JsonItem& item : items) {
    const double seconds = item.at("time").number();
    if (seconds < 0) item.at("time").refuse("must be 0 or more");
    std::string state(turns.size(), 'r');
    for (const JsonItem& link : item.list("availableRoadLinks")) state[link.index(turns.size())] = 'G';
    for (std::size_t i = 0; i < turns.size(); ++i) {
      const auto goes = [&](std::size_t turn) { return state[turn] != 'r'; };
      if (goes(i) && std::ranges::any_of(ahead[i], goes)) state[i] = 'g';
    }
    program.phases.push_back({.state = state, .duration = seconds, .shortest = seconds, .longest = seconds});
  }
  free_unstopped_turns(program.phases, turns.size());
  return program;
}

}  // namespace lanefree::import::maps
