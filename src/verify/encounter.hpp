#pragma once

#include <cstddef>
#include <limits>
#include <span>
#include <string>

#include "verify/separation.hpp"
#include "verify/sweep.hpp"
#include "verify/time_cell.hpp"

namespace lanefree::verifier {

/// m. A least gap is found to within this.
inline constexpr double gap_precision = 5e-4;

/// m. A gap that is within this of the least allowed counts as under it, so that every search ends.
inline constexpr double gap_resolution = 2e-5;

/// What a vehicle must keep clear of: another vehicle, or else a polygon that stands still.
struct Hazard {
  const Sweep* vehicle = nullptr;
  double time_gap = 0.0;  ///< s that `vehicle` may run early or late
  Polygon polygon;
  Box box;                       ///< of `polygon`
  std::string name;              ///< of `polygon`
  bool with_pedestrian = false;  ///< one of the two is on foot
};

struct Approach {
  double gap = std::numeric_limits<double>::infinity();  ///< m
  TimePair time;
};

/// The gap between one vehicle and one hazard, over every pair of instants within the hazard's time gap.
class Encounter {
 public:
  Encounter(const Sweep& vehicle, const Hazard& hazard) : vehicle_(vehicle), hazard_(hazard) {}

  /// A quick upper bound on the least gap, and no more than `known`.
  double glance(double known) const;

  /// The closest approach, if it is under `allowed` or under `known`, which is a gap that was met elsewhere. Otherwise
  /// some wider gap, and none under `allowed` exists. Nothing is proved if this takes `budget` below zero.
  Approach search(double allowed, double known, long& budget);

 private:
  /// A run of the vehicle's slabs against a run of the hazard's.
  struct Meeting {
    Slabs own;
    Slabs other;
    TimeCell cell;
    double box_gap;  ///< m; infinity if the cell is negligible
  };

  struct Probe {
    TimePair time;
    Body own;
    Body other;
    Separation separation;
  };

  /// One at each distinct corner of a cell.
  struct Probes {
    std::array<Probe, 6> room;
    std::size_t count = 0;

    std::span<const Probe> all() const { return {room.data(), count}; }
    const Probe* find(TimePair time) const;
  };

  Meeting meeting(Slabs own, Slabs other) const;
  Meeting whole_meeting() const;
  std::array<Meeting, 2> halves_nearest_first(const Meeting& whole) const;
  std::span<const Point> other_outline(const Body& other) const;
  Probe probe(TimePair time) const;
  Probes probe_corners(const TimeCell& cell, const Probes& parent, const Probes& sibling);
  double gap_to_prove() const;
  bool clears_at_once(const Meeting& slabs, TimePair acceleration);
  bool clears_on_chords(const Probes& probes, double gap) const;
  void descend(const Meeting& slabs);
  void refine(const TimeCell& cell, const Probes& probes, TimePair acceleration);

  const Sweep& vehicle_;
  const Hazard& hazard_;
  double allowed_ = 0.0;
  double known_ = 0.0;
  long budget_ = 0;
  Approach closest_;
};

}  // namespace lanefree::verifier
