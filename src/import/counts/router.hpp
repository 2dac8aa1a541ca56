#pragma once

#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "import/counts/journeys.hpp"

namespace lanefree::import::counts {

/// The edge into the junction and the edge out of it.
using Crossing = std::pair<std::string, std::string>;

/// Finds where journeys cross the junction, routing them by the time that each edge takes when empty.
class Router {
 public:
  Router(const EdgeGraph& graph, const Journeys& journeys);

  /// For a path of those journeys. Nothing if the network cannot take a car along it.
  std::optional<std::vector<Crossing>> crossings(const Path& path) const;

 private:
  /// For each edge, the one before it on the quickest way; -1 where there is none.
  std::vector<int> search(int from, std::set<int> targets) const;
  bool at_junction(const std::string& edge) const;

  const EdgeGraph& graph_;
  std::vector<const std::string*> names_;
  std::map<std::string, int> indices_;
  std::vector<double> seconds_;
  std::vector<std::vector<int>> next_;

  /// By first and last edge: the junction's edges on the way, after the first.
  std::map<std::pair<int, int>, std::vector<std::string>> stages_;
};

}  // namespace lanefree::import::counts
