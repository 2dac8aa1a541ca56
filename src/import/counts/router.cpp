#include "import/counts/router.hpp"

#include <algorithm>
#include <limits>
#include <queue>

#include "base/interrupt.hpp"

namespace lanefree::import::counts {

Router::Router(const EdgeGraph& graph, const Journeys& journeys) : graph_(graph) {
  for (const auto& [name, edge] : graph.edges) {
    indices_[name] = static_cast<int>(names_.size());
    names_.push_back(&name);
    seconds_.push_back(std::max(0.0, edge.seconds));
  }
  for (const auto& [name, edge] : graph.edges) {
    std::vector<int>& next = next_.emplace_back();
    for (const std::string& other : edge.next) {
      if (indices_.contains(other)) next.push_back(indices_[other]);
    }
  }
  std::map<int, std::set<int>> wanted;  // so that one search serves all trips from an edge
  for (const auto& [path, departures] : journeys) {
    for (std::size_t i = 1; i < path.edges.size() && !path.complete; ++i) {
      if (indices_.contains(path.edges[i - 1]) && indices_.contains(path.edges[i])) {
        wanted[indices_[path.edges[i - 1]]].insert(indices_[path.edges[i]]);
      }
    }
  }
  for (const auto& [from, targets] : wanted) {
    throw_if_interrupted();
    const std::vector<int> before = search(from, targets);
    for (const int to : targets) {
      if (to != from && before[to] < 0) continue;
      std::vector<std::string>& stage = stages_[{from, to}];
      for (int edge = to; edge != from; edge = before[edge]) {
        if (at_junction(*names_[edge])) stage.insert(stage.begin(), *names_[edge]);
      }
    }
  }
}

bool Router::at_junction(const std::string& edge) const {
  return graph_.incoming.contains(edge) || graph_.outgoing.contains(edge);
}

std::vector<int> Router::search(int from, std::set<int> targets) const {
  std::vector<int> before(names_.size(), -1);
  std::vector<double> times(names_.size(), std::numeric_limits<double>::infinity());
  std::priority_queue<std::pair<double, int>, std::vector<std::pair<double, int>>, std::greater<>> queue;
  queue.emplace(times[from] = 0.0, from);
  while (!queue.empty() && !targets.empty()) {
    const auto [time, edge] = queue.top();
    queue.pop();
    if (time > times[edge]) continue;
    targets.erase(edge);
    for (const int next : next_[edge]) {
      if (time + seconds_[next] >= times[next]) continue;
      before[next] = edge;
      queue.emplace(times[next] = time + seconds_[next], next);
    }
  }
  return before;
}

std::optional<std::vector<Crossing>> Router::crossings(const Path& path) const {
  const auto known = [&](const std::string& edge) { return indices_.contains(edge); };
  if (std::ranges::none_of(path.edges, known)) return std::nullopt;
  std::vector<std::string> edges = path.complete ? path.edges : std::vector{path.edges.front()};
  for (std::size_t i = 1; i < path.edges.size() && !path.complete; ++i) {
    if (!known(path.edges[i - 1]) || !known(path.edges[i])) return std::nullopt;
    const auto stage = stages_.find({indices_.at(path.edges[i - 1]), indices_.at(path.edges[i])});
    if (stage == stages_.end()) return std::nullopt;
    edges.insert(edges.end(), stage->second.begin(), stage->second.end());
  }
  // Edges may lie between the two, inside a junction that was joined from several.
  std::vector<Crossing> found;
  const std::string* entry = nullptr;
  for (const std::string& edge : edges) {
    if (entry != nullptr && graph_.outgoing.contains(edge)) found.emplace_back(*std::exchange(entry, nullptr), edge);
    if (graph_.incoming.contains(edge)) entry = &edge;
  }
  return found;
}

}  // namespace lanefree::import::counts
