#pragma once

#include <string>

#include "lanefree/study.hpp"

namespace lanefree {

/// As in "1.15.0", by the word of SUMO's netconvert. Empty if SUMO is missing, or none of the controls needs it.
std::string sumo_release(const StudyOptions& options);

}  // namespace lanefree
