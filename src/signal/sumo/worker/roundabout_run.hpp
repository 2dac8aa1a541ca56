#pragma once

#include "signal/sumo/job.hpp"

namespace lanefree::sumo {

/// Runs a roundabout's stream to its end. The job is loaded in SUMO already.
JobResult run_roundabout(const Job& job);

}  // namespace lanefree::sumo
