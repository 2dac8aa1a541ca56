#pragma once

#include <vector>

#include "model/trace.hpp"
#include "signal/logic/line_up.hpp"
#include "signal/sumo/job.hpp"

namespace lanefree::signals {

/// Steps between the samples of a trace.
int steps_per_sample(double step);

/// A recorded job in our own coordinates. In gridlock, its crossing time is when the run was given up.
Trace signal_trace(const Intersection& intersection, const std::vector<Entrant>& entrants, const sumo::Job& job,
                   const sumo::JobResult& result);

}  // namespace lanefree::signals
