#include <fmt/core.h>

#include "io/scenario_text.hpp"
#include "lanefree/io.hpp"
#include "model/errors.hpp"

namespace lanefree {

Scenario realistic(Scenario scenario) {
  for (const auto& [key, value] : realistic_values()) set_field(find_field(scenario, key), key, value);
  return scenario;
}

std::vector<std::string> realistic_overrides() {
  std::vector<std::string> overrides;
  for (const auto& [key, value] : realistic_values()) overrides.push_back(fmt::format("{}={}", key, value));
  return overrides;
}

}  // namespace lanefree
