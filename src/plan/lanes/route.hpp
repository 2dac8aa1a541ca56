#pragma once

#include <functional>
#include <optional>

#include "model/dynamics.hpp"
#include "plan/lanes/reference_line.hpp"
#include "plan/lanes/speeds.hpp"
#include "plan/lanes/swept.hpp"

namespace lanefree::lanes {

/// The scenario's road, worked out once.
struct Roadway {
  explicit Roadway(const Scenario& given) : scenario(given), road(given.intersection), edges(kerbs(given)) {}

  Scenario scenario;
  Road road;
  std::vector<Polygon> edges;
};

/// One way of driving a route, from time 0.
struct LaneRun {
  Track track;
  std::vector<double> times;  ///< s, as from `cell_times`
};

/// One type's way along one link from a start to a goal, as the exact model drives it.
struct Route {
  RoadLink link;
  int leg = 0;  ///< that it comes from
  Dynamics dynamics;
  ReferenceLine reference;
  SpeedLimits limits;
  double to_line = 0.0;       ///< m from the start until the nose is at the stop line
  double from_line = 0.0;     ///< m to the goal once the tail is over the far stop line
  std::vector<LaneRun> runs;  ///< the fastest first; each keeps to the limits and off the kerbs
  SweptPath swept;            ///< by those runs

  /// The cells in which any of the body is between the two stop lines.
  int first_inside = 0;
  int last_inside = 0;
};

/// Room left for error. The defaults are enough for a route's own runs.
struct Allowance {
  double padding = 0.002;      ///< m round the body; this much covers its motion within a cell
  double speed_share = 0.997;  ///< of the highest speed in a bend; this much covers peaks between knots
  double jerk_share = 0.9;     ///< of the limit, for speeding up and braking; the rest is for steering
};

struct RouteRequest {
  RoadLink link;
  VehicleType type;
  Pose start;
  Pose goal;
  double start_speed = 0.0;   ///< m/s at most
  double goal_speed = never;  ///< m/s at most
  Allowance allowance;
  bool may_turn_wide = false;  ///< over other lanes, if there is no way in its own

  /// The runs to make beside the fastest, which the route has by then. May be empty.
  std::function<std::vector<SpeedPolicy>(const Route&)> other_policies;
};

/// None if the vehicle cannot drive it even alone on the road.
std::optional<Route> fit_route(const Roadway& roadway, const RouteRequest& request);

/// Metres of straight on which a body comes into line after a bend.
double settling_distance(const VehicleType& type);

}  // namespace lanefree::lanes
