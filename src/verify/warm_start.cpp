#include "verify/warm_start.hpp"

#include <algorithm>

#include "geometry/vector.hpp"
#include "model/dynamics.hpp"
#include "verify/shape_check.hpp"

namespace lanefree {

Plan usable_tracks(const Scenario& scenario, const Plan& given) {
  constexpr double near_goal = 10.0;  // m
  Plan usable = {given.crossing_time, std::vector<Track>(scenario.vehicles.size())};
  Scenario alone = scenario;
  for (std::size_t i = 0; i < scenario.vehicles.size(); ++i) {
    const Vehicle& vehicle = scenario.vehicles[i];
    const auto found = std::ranges::find(given.vehicles, vehicle.id, &Track::id);
    if (found == given.vehicles.end()) continue;
    alone.vehicles = {vehicle};
    if (!verifier::match_tracks(alone, {given.crossing_time, {*found}}).faults.empty()) continue;
    Track track{found->id, found->times, found->controls};
    track.states = drive(dynamics_of(scenario, vehicle), start_state(vehicle), track, track.times);
    if (norm(position(pose_of(track.states.back())) - position(vehicle.goal)) < near_goal) usable.vehicles[i] = track;
  }
  return usable;
}

}  // namespace lanefree
