#include "model/batch_recipe.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "model/check.hpp"
#include "model/key_error.hpp"
#include "model/mix.hpp"
#include "model/road_shape.hpp"

namespace lanefree {
namespace {

void require_at_least(const std::string& key, double value, double least, std::string_view why,
                      std::vector<std::string> related) {
  if (value >= least - 1e-9) return;
  throw KeyError(key, fmt::format("{}", value), fmt::format("must be at least {:g} m, {}", least, why),
                 std::move(related));
}

double widest_setback(const Road& road) { return std::ranges::max(road.legs(), {}, &Leg::setback).setback; }

void check_fit(const Scenario& scenario, const Road& road, const Batch& batch, const std::string& name) {
  check_type_name(scenario, "batch.mix", name);
  check_start_speed(scenario, "batch.speed", name, batch.speed);
  const VehicleType& type = scenario.types.at(name);
  const std::string key = "types." + name;
  const double margins = std::max(scenario.safety.vehicle_margin, 2 * scenario.safety.road_margin);
  for (const Leg& leg : road.legs()) {
    require_at_least(
        scenario.intersection.legs.empty() ? "intersection.lane_width" : "legs." + leg.name + ".lane_width",
        leg.lane_width, type.width + margins, fmt::format("to hold {}.width and the safety margins", key),
        {key + ".width", "safety"});
  }
  const double clear = widest_setback(road) + type.length / 2;
  require_at_least("batch.nearest_start", batch.nearest_start, clear,
                   fmt::format("for a {} to start outside the junction", name),
                   {key + ".length", "intersection", "legs"});
  require_at_least("batch.journey_length", batch.journey_length, batch.nearest_start + clear,
                   fmt::format("for a {} to finish outside the junction", name),
                   {"batch.nearest_start", key + ".length", "intersection", "legs"});
}

void check_lengths(const Scenario& scenario, const Road& road, const Batch& batch) {
  for (const Leg& leg : road.legs()) {
    if (leg.lanes_in == 0) continue;
    require_at_least(scenario.intersection.legs.empty() ? "intersection.arm_length" : "legs." + leg.name + ".length",
                     leg.length, batch.nearest_start - leg.setback, "to reach batch.nearest_start",
                     {"batch.nearest_start", "intersection"});
  }
  const double longest = batch.nearest_start + road_reach(road.legs()) - 20;
  const double journey = std::max(batch.journey_length, batch.first_journey);
  if (is_plain_cross(scenario.intersection) || journey <= longest) return;
  throw KeyError(journey == batch.journey_length ? "batch.journey_length" : "batch.first_journey",
                 fmt::format("{}", journey),
                 fmt::format("must be at most {:g} m, or the legs longer, for the goals to lie on the road", longest),
                 {"legs", "intersection"});
}

}  // namespace

void check_recipe(const Scenario& scenario, const Batch& batch) {
  check_settings(scenario);
  const Road road(scenario.intersection);
  check_turn_shares("batch", batch.left_share, batch.right_share);
  if (scenario.demand.movements.empty()) check_some_traffic(road, "batch", batch.left_share, batch.right_share);
  check_mix(scenario, "batch", batch.mix);
  for (const auto& [name, share] : type_shares(batch.mix)) check_fit(scenario, road, batch, name);
  require_at_least("batch.farthest_start", batch.farthest_start, batch.nearest_start, "which is batch.nearest_start",
                   {"batch.nearest_start"});
  check_lengths(scenario, road, batch);
  require_at_least("batch.gap", batch.gap, scenario.safety.vehicle_margin, "which is safety.vehicle_margin",
                   {"safety.vehicle_margin"});
  if (batch.first_journey > 0) {
    require_at_least("batch.first_journey", batch.first_journey, batch.journey_length,
                     "which is batch.journey_length, or else 0 for a journey like the others",
                     {"batch.journey_length"});
  }
}

Batch fitted_recipe(const Scenario& scenario, const std::map<std::string, double>& mix) {
  const Road road(scenario.intersection);
  Batch batch{.mix = mix};
  check_mix(scenario, "batch", mix);
  double clear = 0.0;
  for (const auto& [name, share] : type_shares(mix)) {
    const VehicleType& type = scenario.types.at(name);
    clear = std::max(clear, widest_setback(road) + type.length / 2);
    batch.speed = std::clamp(batch.speed, type.min_speed, type.max_speed);
  }
  if (!is_plain_cross(scenario.intersection) || clear > batch.nearest_start) {
    // The run-up to the stop line, and the run out, are those of the default cross.
    const double extra = std::max(0.0, std::round(widest_setback(road) - Intersection{}.lane_width));
    batch.nearest_start += extra;
    batch.farthest_start += extra;
    batch.journey_length += 2 * extra;
  }
  for (const Leg& leg : road.legs()) {
    if (leg.lanes_in == 0) continue;
    batch.nearest_start = std::min(batch.nearest_start, leg.setback + leg.length);
    batch.speed = std::min(batch.speed, leg.speed_limit);
  }
  batch.nearest_start = std::max(batch.nearest_start, clear);
  batch.gap = std::max(batch.gap, scenario.safety.vehicle_margin);
  return batch;
}

}  // namespace lanefree
