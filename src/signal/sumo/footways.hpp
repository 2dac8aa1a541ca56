#pragma once

#include <string>
#include <utility>
#include <vector>

#include "signal/sumo/job.hpp"

// SUMO's crossings and people. Each crossing is a junction of its own with a walking area at either kerb, and meets no
// lane in SUMO's eyes: its rule of a fixed distance knows neither speeds nor swept paths, so `CrossingRules` decides.
namespace lanefree::sumo {

inline constexpr const char* person_type = "person";

/// Its lane runs from a person's length behind the right kerb to as far beyond the left.
std::string crossing_edge(int index);

/// Puts the crossings into a job's net, and the type of its people into its routes.
void add_footways(Job& job);

/// For SUMO's striping model: each way has half of the width, and no one dawdles, as each has a speed of their own.
std::vector<std::pair<std::string, std::string>> walking_options(const People& people);

}  // namespace lanefree::sumo
