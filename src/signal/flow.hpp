#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "model/flow_run.hpp"
#include "signal/logic/layout.hpp"
#include "sim/flow_control.hpp"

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

  /// Of the vehicles, that the signal's timings allow for among human drivers. Only for `design_signal`.
  double automated_share = 0.0;

  std::filesystem::path driven;  ///< where to write how everyone moved, if there are crossings; may be empty
};

struct SimulatedFlow {
  std::vector<Passage> passages;  ///< by arrival
  bool gridlock = false;
  int collisions = 0;                   ///< pairs of vehicles that touched
  std::vector<MovementTiming> timings;  ///< by Road::movements; empty without a signal
  std::optional<Trace> trace;
  std::vector<std::string> notes;

  /// Where there are crossings.
  std::vector<Passage> walks;  ///< by person
  std::optional<flow::DrivenOutcome> driven;
};

}  // namespace lanefree
