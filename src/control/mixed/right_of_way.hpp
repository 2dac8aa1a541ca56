#pragma once

#include "control/mixed/planned_tracks.hpp"
#include "sim/crossing_signals.hpp"

// Who may pass the stop line. Each vehicle that gets leave to go across gives way to all who got it earlier, and gets
// it while it can still stop clear of every other path. So bodies never meet, and the junction cannot lock, however
// wrong a forecast is. The forecasts here decide only who goes first:
//
// - On green, a vehicle goes. A turn that gives way moves up to its waiting point, and takes a gap from there.
//   If it holds up a shared lane, an oncoming automated vehicle makes that gap.
// - On red, an automated vehicle goes if it will be across before anyone who has a green, or could get one, could be
//   there on any path from their lane. That is the rule of H-AIM (Sharon and Stone, 2017), which takes a green lane for
//   occupied all along, whereas this one goes by where its vehicles are.
namespace lanefree::mixed {

class RightOfWay {
 public:
  /// All must outlive it.
  RightOfWay(const RouteTable& table, const signals::Junction& junction, LaneTraffic& traffic,
             const TrafficLights& lights, const PlannedTracks& planned, const sim::CrossingSignals& crossings);

  /// Gives leave to those who are about to need it, and may have it.
  void update();

  /// For a vehicle whose lane has no room to stop clear of others, and which therefore needs leave before it enters.
  bool may_cross(const LaneVehicle& one) const;
  void let_across(LaneVehicle& one);

  /// m that a vehicle may go up to.
  double leave_ends(const LaneVehicle& one) const;

 private:
  void update_lane(const Approach& approach);
  bool is_about_to_need_leave(const LaneVehicle& one) const;
  bool is_unhindered(const LaneVehicle& one) const;
  bool is_let_through(const LaneVehicle& one, const Approach& opposing) const;
  bool has_gap(const LaneVehicle& one) const;
  bool has_priority(int link, const LaneVehicle& one) const;
  bool leads(const LaneVehicle& one, const LaneVehicle& foe, const LaneRoute& its, double foe_waits) const;
  bool follows_soon(const LaneVehicle& one, const LaneVehicle& other) const;
  bool stands_in_way(const LaneVehicle& waiting, const LaneVehicle& one) const;
  void clear_way_for(const LaneVehicle& one);

  const RouteTable& table_;
  const signals::Junction& junction_;
  LaneTraffic& traffic_;
  const TrafficLights& lights_;
  const PlannedTracks& planned_;
  const sim::CrossingSignals& crossings_;
  std::vector<double> waiting_points_;  ///< m, by route
  long ranks_ = 0;
};

}  // namespace lanefree::mixed
