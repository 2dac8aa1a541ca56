#pragma once

#include <map>
#include <vector>

#include "model/arrivals.hpp"
#include "model/gates.hpp"
#include "plan/lanes/route.hpp"

namespace lanefree::lanes {

/// The gate-to-gate routes of a flow, laid once and then read by all of a control's runs.
class RouteLibrary {
 public:
  explicit RouteLibrary(const Scenario& scenario) : roadway_(scenario) {}

  /// Throws InputError if a vehicle cannot keep to its lanes even alone on the road.
  void prepare(const std::vector<TrafficClass>& classes);

  const Roadway& roadway() const { return roadway_; }
  const std::map<TrafficClass, std::vector<Route>>& all() const { return routes_; }

  /// One for each link that it can drive. Its class must have been prepared.
  const std::vector<Route>& of(const Arrival& arrival) const { return routes_.at({arrival.movement, arrival.type}); }

  /// Lanes are numbered by `gate_of`.
  static int entry_gate(const Route& route) { return gate_of(route.leg, route.link.from_lane); }
  int exit_gate(const Route& route) const {
    return gate_of(roadway_.road.movements()[route.link.movement].to, route.link.to_lane);
  }

 private:
  Roadway roadway_;
  std::map<TrafficClass, std::vector<Route>> routes_;
};

/// A run's centre passing its two gates, if it starts at `start`.
GatePass entry_pass(const Route& route, const LaneRun& run, double start);
GatePass exit_pass(const Route& route, const LaneRun& run, double start);

/// The run's track, on a flow's clock.
Track track_from(const LaneRun& run, double start);

}  // namespace lanefree::lanes
