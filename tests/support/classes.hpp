#pragma once

#include <set>
#include <vector>

#include "model/arrivals.hpp"

namespace lanefree::testing {

/// So that a controller prepares for no more than a test's own vehicles.
inline std::vector<TrafficClass> classes_of(const std::vector<Arrival>& arrivals) {
  std::set<TrafficClass> classes;
  for (const Arrival& arrival : arrivals) classes.insert({arrival.movement, arrival.type});
  return {classes.begin(), classes.end()};
}

}  // namespace lanefree::testing
