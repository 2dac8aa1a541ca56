#pragma once

#include <vector>

#include "model/trace.hpp"
#include "signal/logic/line_up.hpp"
#include "signal/sumo/job.hpp"

namespace lanefree::signals {

/// Steps between the samples of a trace.
int steps_per_sample(double step);

/// A recorded trip in our own coordinates, with `step` seconds between samples.
TraceVehicle traced_vehicle(const std::string& id, const std::string& type_name, const VehicleType& type,
                            const sumo::TripResult& trip, double step);

/// One for each lane, between two times in seconds, with the clock starting at the first. None at an all-way stop.
std::vector<SignalHead> signal_heads(const Junction& junction, const std::vector<sumo::AspectChange>& changes,
                                     double from, double to);

/// In gridlock, its crossing time is when the run was given up.
Trace batch_trace(const Junction& junction, const std::vector<Entrant>& entrants, const sumo::Job& job,
                  const sumo::JobResult& result);

}  // namespace lanefree::signals
