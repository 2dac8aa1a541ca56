#pragma once

#include <array>
#include <string>
#include <vector>

#include "model/field.hpp"

// A scenario's [errors] and [comfort]: their keys, their sizes once scaled, and the realistic preset.
namespace lanefree {

std::vector<Field> fields(Errors& errors);
std::vector<Field> fields(Comfort& comfort);

/// With `scale` multiplied in, and then 1.
Errors scaled(Errors errors);

/// Whether a vehicle can stray from its plan.
bool has_vehicle_errors(const Errors& errors);

/// The same, or messages or planning are imperfect.
bool has_errors(const Errors& errors);

/// A margin that errors may set.
struct MarginKey {
  const char* key;
  const char* flag_key;
  double Safety::*margin;
  bool Errors::*follows_errors;
};
inline constexpr std::array<MarginKey, 3> margin_keys = {
    {{"safety.vehicle_margin", "errors.set_vehicle_margin", &Safety::vehicle_margin, &Errors::set_vehicle_margin},
     {"safety.road_margin", "errors.set_road_margin", &Safety::road_margin, &Errors::set_road_margin},
     {"safety.time_gap", "errors.set_time_gap", &Safety::time_gap, &Errors::set_time_gap}}};

/// For a margin that the user has just given: errors then leave it alone, even if it is the default.
void keep_margin(Scenario& scenario, const MarginKey& margin);

struct PresetValue {
  std::string key;
  double value = 0.0;
};

/// docs/errors.md has the source of each value.
const std::vector<PresetValue>& realistic_values();

}  // namespace lanefree
