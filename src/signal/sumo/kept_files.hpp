#pragma once

#include <filesystem>
#include <string>

#include "signal/sumo/job.hpp"

namespace lanefree::sumo {

/// Writes NAME.sumocfg and what it needs, so that sumo or sumo-gui repeats the run, signal timings and all.
/// Runs on the same net share its file.
void keep_files(const Job& job, const JobResult& result, const std::filesystem::path& folder, const std::string& name);

}  // namespace lanefree::sumo
