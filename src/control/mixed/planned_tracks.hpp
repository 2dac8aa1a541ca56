#pragma once

#include <map>
#include <optional>
#include <vector>

#include "control/mixed/approaches.hpp"
#include "control/mixed/traffic_lights.hpp"

// Keeps lane-free tracks and vehicles in lanes apart, by one rule: wherever the two meet, the track has gone before the
// vehicle in the lane could get there at its very fastest. A track is refused if it would break that rule for anyone
// who is in sight, on any path that their lane and signal allow. And nobody enters or is let across until it holds.
namespace lanefree::mixed {

class PlannedTracks {
 public:
  /// All four must outlive it.
  PlannedTracks(const Scenario& scenario, const RouteTable& table, const LaneTraffic& traffic,
                const TrafficLights& lights)
      : scenario_(scenario), table_(table), traffic_(traffic), lights_(lights) {}

  /// Whether a track, or what is left of one, is out of everyone's reach.
  bool allows(const Track& track, const VehicleType& type) const;

  /// The same for a drive along a lane path from now, which is quick to tell.
  bool allows(const LaneRoute& route) const;

  /// Each lane with someone in it who is yet to get leave, up to where they stop, with the room that a track leaves.
  std::vector<Polygon> queueing_areas() const;

  /// A vehicle's whole track, or a new end for it.
  void add(std::size_t id, const Track& track, const VehicleType& type);
  void revise(std::size_t id, const Track& rest);
  void forget(std::size_t id) { claims_.erase(id); }
  void forget_past();

  /// Whether all will have gone from before a vehicle, up to a distance along any route that it may be on.
  bool are_clear_of(const LaneVehicle& one, double until) const;

 private:
  /// A track, and where it meets each route once that has been asked.
  struct Claim {
    Track track;
    const VehicleType* type = nullptr;
    std::vector<double> times;  ///< s at the edges of its cells
    lanes::SweptPath swept;
    std::map<int, std::vector<lanes::CellConflict>> conflicts;

    GatePass exit() const {
      return {track.times.back(), track.states.back().speed, type->length, type->max_deceleration};
    }
  };

  /// How soon a vehicle could be at each place on one route.
  struct Reach {
    const LaneVehicle* vehicle = nullptr;
    const LaneRoute* route = nullptr;
    double until = never;  ///< m
    double green = 0.0;    ///< s before which it cannot pass its stopping place
  };

  const std::vector<lanes::CellConflict>& conflicts(Claim& claim, const LaneRoute& route) const;
  bool is_out_of(const Reach& reach, const std::vector<lanes::CellConflict>& conflicts,
                 const std::vector<double>& times, double start, const GatePass& exit) const;
  template <class Test>
  bool holds_for_every_reach(const Test& test) const;

  const Scenario& scenario_;
  const RouteTable& table_;
  const LaneTraffic& traffic_;
  const TrafficLights& lights_;
  mutable std::map<std::size_t, Claim> claims_;
};

}  // namespace lanefree::mixed
