#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "lanefree/plan.hpp"
#include "model/road.hpp"

// The pedestrian crossings, and the people who come to them. Both are the same under every control.
namespace lanefree {

/// m, the side of the square that stands for a person.
inline constexpr double pedestrian_size = 0.5;

/// s from a walk signal until the last of those who wait steps off: the capacity manual's start-up time.
inline constexpr double longest_start_up = 3.2;

/// m of road between a crossing and the junction's edge, and again between it and its own stop line.
inline constexpr double crosswalk_setback = 1.5;

/// The crossing over one leg, from kerb to kerb and over any median in one stage. Distances along the leg are from the
/// scenario's stop line, which stays the junction's edge.
struct Crosswalk {
  int leg = 0;
  double volume = 0.0;  ///< people an hour, both ways together
  double near = 0.0;    ///< m out to its inner edge
  double far = 0.0;     ///< m out to its outer edge
  double length = 0.0;  ///< m
  Point start;          ///< the corner of its inner edge at the right kerb, looking out
  Point across;         ///< the unit vector from that kerb to the other
  Point outward;        ///< and along the leg

  /// m out at which a signal or a sign stops the leg's traffic.
  double stop_line() const { return far + crosswalk_setback; }

  /// Anticlockwise from `start`.
  Polygon area() const;
};

/// Someone reaching a kerb.
struct Pedestrian {
  double time = 0.0;  ///< s
  int leg = 0;
  bool from_right = true;  ///< as seen looking out
  double speed = 0.0;      ///< m/s
  double start_up = 0.0;   ///< s from seeing a walk signal to stepping off
  double place = 0.5;      ///< from 0 at the crossing's inner edge to 1 at its outer
};

bool has_pedestrians(const Demand& demand);

/// Of the legs that have pedestrians, in the road's order. Throws InputError for a leg too short to have one.
std::vector<Crosswalk> crosswalks(const Scenario& scenario, const Road& road);

/// Poisson arrivals before `duration`, in order of time. They do not scale with the vehicles.
std::vector<Pedestrian> make_pedestrians(const Scenario& scenario, const Road& road, double duration,
                                         std::uint64_t seed);

/// As in "person-S-17".
std::string pedestrian_id(const Road& road, const Pedestrian& person, std::size_t index);

/// From just behind one kerb to just beyond the other, stepping off at `start`. It has no id.
Walk walk_of(const Crosswalk& crosswalk, const Pedestrian& person, double start);

/// Before its start and after its end, at that kerb.
Pose pose_on(const Walk& walk, double time);

}  // namespace lanefree
