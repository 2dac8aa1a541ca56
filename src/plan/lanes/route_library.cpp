#include "plan/lanes/route_library.hpp"

#include "base/parallel.hpp"
#include "lanefree/error.hpp"
#include "plan/lanes/flow_routes.hpp"

namespace lanefree::lanes {

void RouteLibrary::prepare(const std::vector<TrafficClass>& classes) {
  for (const TrafficClass& traffic : classes) routes_[traffic];
  std::vector<std::string> refusals(classes.size());  // so that the message is the same on any number of threads
  parallel_for(classes.size(), [&](std::size_t k) {
    try {
      routes_.at(classes[k]) = flow_routes(roadway_, classes[k].movement, classes[k].type);
    } catch (const InputError& error) {
      refusals[k] = error.what();
    }
  });
  for (const std::string& refusal : refusals) {
    if (!refusal.empty()) throw InputError(refusal);
  }
}

GatePass entry_pass(const Route& route, const LaneRun& run, double start) {
  const VehicleType& type = route.dynamics.type;
  return {start, run.track.states.front().speed, type.length, type.max_deceleration};
}

GatePass exit_pass(const Route& route, const LaneRun& run, double start) {
  const VehicleType& type = route.dynamics.type;
  return {start + run.times.back(), run.track.states.back().speed, type.length, type.max_deceleration};
}

Track track_from(const LaneRun& run, double start) {
  Track track = run.track;
  for (double& knot : track.times) knot += start;
  return track;
}

}  // namespace lanefree::lanes
