#include "signal/logic/conflicts.hpp"

#include <algorithm>

namespace lanefree::signals {
namespace {

bool in_conflict(const Junction& junction, int a, int b) {
  if (junction.lane_of(a) == junction.lane_of(b)) return false;
  if (junction.layout.links[a].to_lane == junction.layout.links[b].to_lane) return true;
  const double distance = distance_between(junction.path_of(a), junction.path_of(b));
  if (junction.movement_of(a).from == junction.movement_of(b).from) return distance < junction.widest / 2;
  // Lanes side by side are never in conflict, however wide the vehicles.
  return distance < std::min(junction.widest + passing_gap / 2, 0.9 * junction.geometry.narrowest_lane);
}

}  // namespace

LinkTable conflicts_of(const Junction& junction) {
  const int links = static_cast<int>(junction.links.size());
  LinkTable conflicts(links, std::vector<bool>(links));
  for (int a = 0; a < links; ++a) {
    for (int b = 0; b < a; ++b) conflicts[a][b] = conflicts[b][a] = in_conflict(junction, a, b);
  }
  return conflicts;
}

}  // namespace lanefree::signals
