#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/flow_run.hpp"
#include "signal/logic/layout.hpp"

namespace lanefree {

struct SimulatedFlowRequest {
  FlowRequest flow;
  SignalPolicy policy = SignalPolicy::webster;
  RoadUserKind drivers = RoadUserKind::human;
  double warm_up = 0.0;  ///< s that the timings leave out

  /// Records from `record_from` for `record_for` seconds, if that is above 0. The trace's time starts there.
  double record_from = 0.0;
  double record_for = 0.0;

  /// veh/h by Road::movements that the signal is designed for; empty for those of the arrivals.
  std::vector<double> volumes;
};

struct SimulatedFlow {
  std::vector<Passage> passages;  ///< by arrival
  bool gridlock = false;
  int collisions = 0;                   ///< pairs of vehicles that touched
  std::vector<MovementTiming> timings;  ///< by Road::movements; empty without a signal
  std::optional<Trace> trace;
  std::vector<std::string> notes;
};

}  // namespace lanefree
