#pragma once

#include "signal/sumo/job.hpp"

namespace lanefree::sumo {

/// Loads the job into libsumo and runs it under its signal program. Passes on SUMO's exceptions.
JobResult run_job(const Job& job);

}  // namespace lanefree::sumo
