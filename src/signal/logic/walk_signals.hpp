#pragma once

#include <optional>
#include <vector>

#include "model/trace.hpp"
#include "signal/logic/layout.hpp"

namespace lanefree::signals {

/// The push-buttons and pedestrian signals of a layout's crossings. The controller says when a walk may start.
class WalkSignals {
 public:
  explicit WalkSignals(const std::vector<SignalCrossing>& crossings);

  /// Does nothing for a leg with no crossing.
  void call(int leg);

  /// Moves the clock on, and drops the calls that a walk signal now answers.
  void advance(double time);

  /// Starts the walk of each of the phase's crossings that has a call, as from `start`. One that would be over by now
  /// is left out.
  void start_walks(int phase, double start);

  Light light(int leg) const;

  /// s since which the phase's oldest call has waited.
  std::optional<double> called_since(int phase) const;

  /// s at which the last of the phase's clearances ends, or ended.
  double cleared_at(int phase) const;

 private:
  struct State {
    SignalCrossing crossing;
    std::optional<double> call;  ///< s
    double walk_end = -1e9;      ///< s
  };

  Light light_of(const State& state) const;

  std::vector<State> states_;
  double time_ = 0.0;
};

}  // namespace lanefree::signals
