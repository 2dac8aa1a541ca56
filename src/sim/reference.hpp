#pragma once

#include <cstdint>
#include <vector>

#include "model/dynamics.hpp"
#include "model/tracker_design.hpp"

namespace lanefree::sim {

/// What a vehicle tries to drive, sampled at the tracker's steps. Beyond its ends it runs straight at a steady speed.
struct Reference {
  static constexpr double step = TrackerDesign::step;

  std::int64_t first_step = 0;
  std::vector<State> states;
  std::vector<Control> controls;  ///< the mean from each state to the next

  /// The steps at which it is between its gates.
  std::int64_t enters = 0;
  std::int64_t leaves = 0;

  State state_at(double time) const;

  /// The mean over one step from `time` on.
  Control control_at(double time) const;
};

/// The motion that a well-formed track's controls give.
Reference reference_of(const Dynamics& dynamics, const Track& track);

/// rad of steering, beyond that of the path's curvature, for each m/s² of steady cornering.
double understeer_gradient(const VehicleType& type);

}  // namespace lanefree::sim
