#pragma once

#include <vector>

#include "base/random.hpp"
#include "sim/flow_control.hpp"

// Unplanned stops, each forked from a finished run. One vehicle brakes to a stop on its path and broadcasts an alarm.
// Each of the others does the same once it has heard. When all are at rest the fault is gone, and they restart.
// Nobody swerves, and nobody has sensors to see another by.
namespace lanefree::sim {

struct RecordedTrack {
  std::size_t index = 0;  ///< of its arrival
  Track track;
};

/// Vehicle `stopping` of `tracks` has its fault at `time`. `random` decides which alarms are lost.
flow::BreakdownEvent simulate_breakdown(const Scenario& actual, const std::vector<RecordedTrack>& tracks,
                                        std::uint64_t seed, std::size_t stopping, double time, Random random);

/// As many as the job asks for, each of a random vehicle of the measured time at a random moment of its passage.
std::vector<flow::BreakdownEvent> simulate_breakdowns(const Scenario& actual, const std::vector<RecordedTrack>& tracks,
                                                      const flow::Job& job);

}  // namespace lanefree::sim
