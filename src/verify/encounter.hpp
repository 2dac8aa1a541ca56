#pragma once

#include <cstddef>
#include <limits>
#include <span>

#include "verify/separation.hpp"
#include "verify/sweep.hpp"

namespace lanefree::verifier {

/// m. A least gap is found to within this.
inline constexpr double gap_precision = 5e-4;

/// m. A gap that is within this of the least allowed counts as under it, so that every search ends.
inline constexpr double gap_resolution = 2e-5;

/// What a vehicle must keep clear of: another vehicle, or else a polygon that stands still.
struct Hazard {
  const Sweep* vehicle = nullptr;
  std::span<const Point> polygon;
  Box box;  ///< of `polygon`
};

struct Approach {
  double gap = std::numeric_limits<double>::infinity();  ///< m
  double time = 0.0;                                     ///< s
};

/// The gap between one vehicle and one hazard over continuous time.
class Encounter {
 public:
  Encounter(const Sweep& vehicle, const Hazard& hazard);

  /// A quick upper bound on the least gap, and no more than `known`.
  double glance(double known) const;

  /// The closest approach, if it is under `allowed` or under `known`, which is a gap that was met elsewhere. Otherwise
  /// some wider gap, and none under `allowed` exists. Nothing is proved if this takes `budget` below zero.
  Approach search(double allowed, double known, long& budget);

 private:
  struct Probe {
    double time;
    Body own;
    Body other;
    Separation separation;
  };

  double box_gap_in(std::size_t slab) const;
  std::span<const Point> other_outline(const Probe& probe) const;
  Probe probe(double time, const Body& own, const Body& other) const;
  Probe probe_at_slab(std::size_t slab) const;
  double gap_to_prove() const;
  double gap_on_chords(const Probe& from, const Probe& to) const;
  void meet(const Probe& probe);
  void refine(const Probe& from, const Probe& to, double acceleration);

  const Sweep& vehicle_;
  const Hazard& hazard_;
  std::size_t slabs_;
  double allowed_ = 0.0;
  double known_ = 0.0;
  long budget_ = 0;
  Approach closest_;
};

}  // namespace lanefree::verifier
