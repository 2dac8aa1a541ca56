#pragma once

#include <array>
#include <string>

#include "lanefree/verify.hpp"

namespace lanefree {

/// As the program's JSON and Python spell it.
inline std::string fault_name(Fault::Kind kind) {
  constexpr std::array names = {"shape", "limit", "goal", "vehicle_gap", "road_gap", "gate", "pedestrian_gap"};
  return names.at(static_cast<std::size_t>(kind));
}

}  // namespace lanefree
