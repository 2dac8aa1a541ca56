#pragma once

#include <string>

namespace lanefree::sumo {

/// As in "1.15.0", by the word of SUMO's netconvert. Empty if SUMO is missing.
std::string release();

}  // namespace lanefree::sumo
