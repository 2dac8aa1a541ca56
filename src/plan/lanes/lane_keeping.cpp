#include "plan/lanes/lane_keeping.hpp"

#include <algorithm>

#include "geometry/polygon.hpp"

namespace lanefree::lanes {

CellPoses cell_poses(const Route& route, const LaneRun& run) {
  CellPoses poses;
  poses.reserve(run.times.size());
  for (const State& state : drive(route.dynamics, run.track.states.front(), run.track, run.times)) {
    poses.push_back(pose_of(state));
  }
  return poses;
}

double path_deviation(const VehicleType& type, const CellPoses& poses, const CellPoses& other) {
  double farthest = 0.0;
  for (std::size_t edge = 0; edge < poses.size(); ++edge) {
    const auto body = rectangle(poses[edge], type.length, type.width);
    const auto other_body = rectangle(other[edge], type.length, type.width);
    for (std::size_t k = 0; k < body.size(); ++k) farthest = std::max(farthest, norm(body[k] - other_body[k]));
  }
  return farthest;
}

double path_tolerance(const Route& route) {
  constexpr double slower_bend = 0.1;  // m; a car that takes a bend slowly slips differently, by about this much
  const CellPoses fastest = cell_poses(route, route.runs.front());
  double own = 0.0;
  for (const LaneRun& run : route.runs) {
    own = std::max(own, path_deviation(route.dynamics.type, cell_poses(route, run), fastest));
  }
  return own + slower_bend;
}

}  // namespace lanefree::lanes
