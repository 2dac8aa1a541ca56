#include "model/field.hpp"

namespace lanefree {

std::vector<Field> fields(SignalSettings& settings) {
  return {{"min_green", &settings.min_green, 1, 120, "s"}, {"replications", &settings.replications, 2, 1000, ""}};
}

std::vector<Field> fields(Driver& driver) { return {{"time_gap", &driver.time_gap, 0.1, 10, "s"}}; }

}  // namespace lanefree
