#pragma once

#include <string>

#include "lanefree/sweep.hpp"

namespace lanefree {

/// One row per control and batch size.
std::string throughput_csv(const StudyResult& result);

/// One row per point and control. A point that failed has its error in each of its rows.
std::string sweep_csv(const SweepResult& result, const std::vector<std::string>& controls);

}  // namespace lanefree
