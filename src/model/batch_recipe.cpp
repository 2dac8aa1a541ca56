#include "model/batch_recipe.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "model/check.hpp"
#include "model/cross.hpp"
#include "model/key_error.hpp"
#include "model/mix.hpp"

namespace lanefree {
namespace {

void require_at_least(const std::string& key, double value, double least, std::string_view why,
                      std::vector<std::string> related) {
  if (value >= least - 1e-9) return;
  throw KeyError(key, fmt::format("{}", value), fmt::format("must be at least {:g} m, {}", least, why),
                 std::move(related));
}

void check_fit(const Scenario& scenario, const Batch& batch, const std::string& name) {
  check_type_name(scenario, "batch.mix", name);
  check_start_speed(scenario, "batch.speed", name, batch.speed);
  const VehicleType& type = scenario.types.at(name);
  const std::string key = "types." + name;
  const double margins = std::max(scenario.safety.vehicle_margin, 2 * scenario.safety.road_margin);
  require_at_least("intersection.lane_width", scenario.intersection.lane_width, type.width + margins,
                   fmt::format("to hold {}.width and the safety margins", key), {key + ".width", "safety"});
  const double clear = half_width(scenario.intersection) + type.length / 2;
  require_at_least("batch.nearest_start", batch.nearest_start, clear,
                   fmt::format("for a {} to start outside the central square", name),
                   {key + ".length", "intersection"});
  require_at_least("batch.journey_length", batch.journey_length, batch.nearest_start + clear,
                   fmt::format("for a {} to finish outside the central square", name),
                   {"batch.nearest_start", key + ".length", "intersection"});
}

}  // namespace

std::map<std::string, double> type_shares(const Batch& batch) { return type_shares(batch.mix); }

void check_recipe(const Scenario& scenario, const Batch& batch) {
  check_settings(scenario);
  check_turn_shares("batch", batch.left_share, batch.right_share);
  check_mix(scenario, "batch", batch.mix);
  for (const auto& [name, share] : type_shares(batch)) check_fit(scenario, batch, name);
  require_at_least("batch.farthest_start", batch.farthest_start, batch.nearest_start, "which is batch.nearest_start",
                   {"batch.nearest_start"});
  require_at_least("intersection.arm_length", scenario.intersection.arm_length,
                   batch.nearest_start - half_width(scenario.intersection), "to reach batch.nearest_start",
                   {"batch.nearest_start", "intersection"});
  require_at_least("batch.gap", batch.gap, scenario.safety.vehicle_margin, "which is safety.vehicle_margin",
                   {"safety.vehicle_margin"});
  if (batch.first_journey > 0) {
    require_at_least("batch.first_journey", batch.first_journey, batch.journey_length,
                     "which is batch.journey_length, or else 0 for a journey like the others",
                     {"batch.journey_length"});
  }
}

}  // namespace lanefree
