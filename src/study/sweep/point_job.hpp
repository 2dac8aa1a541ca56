#pragma once

#include <filesystem>
#include <string>

#include "study/sweep/shard.hpp"

// A sweep's point on its way to a machine that shares no files with this one, and back.
namespace lanefree {

/// All that it takes to compute the point.
std::string point_job(const Shard& shard, int index);

/// Computes a job's point, and gives it for Shard::keep_packed. `scratch` is a folder that the caller removes.
/// Throws EnvironmentError if this machine lacks SUMO, or would give other results than the one that made the job.
std::string run_point_job(const std::string& job, int threads, const std::filesystem::path& scratch);

}  // namespace lanefree
