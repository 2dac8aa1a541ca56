#pragma once

#include <gmock/gmock.h>

#include <map>
#include <numbers>
#include <string>

#include "import/counts/counts.hpp"
#include "support/input_error.hpp"

namespace lanefree::testing {

using import::ImportedCounts;
using ::testing::HasSubstr;
using ::testing::Not;
using Volumes = std::map<std::string, double>;

inline ImportedCounts counts_of(const std::string& bytes, const std::string& id = "") {
  return import::parse_counts(bytes, {.file = "f", .id = id});
}

inline Volumes volumes_of(const ImportedCounts& counts) { return {counts.volumes.begin(), counts.volumes.end()}; }
inline Volumes volumes_of(const std::string& bytes, const std::string& id = "") {
  return volumes_of(counts_of(bytes, id));
}

/// By legs, as in "S-W".
inline Volumes ways_of(const ImportedCounts& counts) {
  Volumes ways;
  for (const MovementVolume& one : counts.demand.movements) ways[one.way.from + '-' + one.way.to] = one.volume;
  return ways;
}

inline std::string lines(const std::vector<std::string>& texts) {
  std::string all;
  for (const std::string& text : texts) all += text + '\n';
  return all;
}

inline std::string refusal(const std::string& bytes, const std::string& id = "") {
  return input_error([&] { counts_of(bytes, id); });
}

/// Legs by name, in degrees anticlockwise from east.
inline Intersection junction_of(const std::map<std::string, double>& legs) {
  Intersection junction;
  for (const auto& [name, degrees] : legs) {
    junction.legs.push_back({.name = name, .direction = degrees * std::numbers::pi / 180, .lane_width = 3.5});
  }
  return junction;
}

}  // namespace lanefree::testing
