#pragma once

#include <cstddef>
#include <vector>

#include "model/dynamics.hpp"
#include "verify/step_bounds.hpp"

namespace lanefree::verifier {

/// A state, with the control and the bounds that hold from it until the next sample.
struct Sample {
  double time = 0.0;
  State state;
  Control control;
  StepBounds bounds;
};

/// One vehicle driven by its controls alone.
struct Motion {
  Dynamics dynamics;
  std::vector<Sample> samples;  ///< never empty

  /// Driving stopped early, because a state or control went far beyond any limit that a scenario can set.
  bool ran_away = false;

  /// The sample that holds at a time.
  const Sample& sample_at(double time) const;

  State state_at(const Sample& sample, double time) const;
};

/// False for a state far beyond any limit that a scenario can set.
bool drivable(const State& state);

/// For a track of sound shape, and a drivable start.
Motion drive_track(const Dynamics& dynamics, const State& start, const Track& track);

/// The most samples that drive_track would take, even if it did not stop for a vehicle that runs away.
std::size_t sample_count(const Dynamics& dynamics, double start_speed, const Track& track);

}  // namespace lanefree::verifier
