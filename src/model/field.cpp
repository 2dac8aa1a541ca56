#include "model/field.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>

#include "model/built_in_types.hpp"
#include "model/errors.hpp"
#include "model/key_error.hpp"
#include "model/limits.hpp"
#include "model/phases.hpp"
#include "model/road_check.hpp"
#include "model/road_shape.hpp"

namespace lanefree {
namespace {

std::vector<Field> cross_fields(Intersection& road) {
  return {{"arm_length", &road.arm_length, 1, 2000, "m"},
          {"lane_width", &road.lane_width, 0.1, 50, "m"},
          {"lanes", &road.lanes, 1, 10, ""},
          {"kerb_radius", &road.kerb_radius, 0, 100, "m"}};
}

std::vector<Field> fields_of(Intersection& road) {
  std::vector<Field> all = road.legs.empty() ? cross_fields(road) : std::vector<Field>();
  all.push_back({"left_hand", &road.left_hand, 0, 1, ""});
  return all;
}

Field volume_field(Demand& demand) { return {"volume", &demand.volume, 1, limits::volume, "veh/h"}; }

std::vector<Field> fields_of(Demand& demand) {
  std::vector<Field> all = {{"peak_hour_factor", &demand.peak_hour_factor, 0.25, 1, ""},
                            {"random_arrivals", &demand.random_arrivals, 0, 1, ""},
                            {"speed", &demand.speed, 0.1, limits::speed, "m/s"},
                            {"automated_share", &demand.automated_share, 0, 1, ""}};
  if (demand.pedestrians_by_leg.empty()) all.push_back(pedestrian_field("pedestrians", demand.pedestrians));
  if (!demand.movements.empty()) return all;
  all.insert(all.begin(), {volume_field(demand),
                           {"left_share", &demand.left_share, 0, 1, ""},
                           {"right_share", &demand.right_share, 0, 1, ""}});
  return all;
}

/// The total is kept in the movements alone.
void scale_movements(Demand& demand) {
  double total = 0.0;
  for (const MovementVolume& movement : demand.movements) total += movement.volume;
  for (MovementVolume& movement : demand.movements) movement.volume *= total > 0 ? demand.volume / total : 0.0;
  demand.volume = Demand{}.volume;
}

/// For a demand that lists its movements.
std::optional<Field> movements_field(Scenario& scenario, const std::string& key) {
  Demand& demand = scenario.demand;
  if (key == "demand.volume") {
    Field field = volume_field(demand);
    field.after_set = [&demand] { scale_movements(demand); };
    return field;
  }
  if (key == "demand.left_share" || key == "demand.right_share") {
    throw KeyError(key, "", "the demand has volumes by movement, which set the shares", {"demand.movements"});
  }
  constexpr std::string_view prefix = "demand.movements.";
  if (!key.starts_with(prefix)) return std::nullopt;
  const Way way = way_named(Road(scenario.intersection), key, key.substr(prefix.size()));
  const auto listed = std::ranges::find(demand.movements, way, &MovementVolume::way);
  return field_of(listed != demand.movements.end() ? *listed : demand.movements.emplace_back(MovementVolume{way}));
}

Field keeping_margin(Scenario& scenario, const std::string& key, Field field) {
  for (const MarginKey& margin : margin_keys) {
    if (key == margin.key) field.after_set = [&scenario, &margin] { keep_margin(scenario, margin); };
  }
  return field;
}

FieldTable mix_table(const std::string& name, std::map<std::string, double>& mix) {
  FieldTable table{name, {}};
  for (auto& [type, share] : mix) table.fields.push_back({type, &share, 0, 1, ""});
  return table;
}

std::vector<Field> fields_of(CrossingSettings& crossings) {
  return {{"width", &crossings.width, 1, 10, "m"},
          {"walking_speed", &crossings.walking_speed, 0.5, 2.5, "m/s"},
          {"slow_share", &crossings.slow_share, 0, 1, ""},
          {"longest_wait", &crossings.longest_wait, 15, 240, "s"},
          {"margin", &crossings.margin, 0.5, 5, "m"},
          {"walk", &crossings.walk, 4, 60, "s"},
          {"clearance_speed", &crossings.clearance_speed, 0.5, 2.5, "m/s"}};
}

std::vector<Field> fields_of(Coordination& coordination) { return {{"range", &coordination.range, 0, 300, "m"}}; }

std::vector<Field> fields_of(Safety& safety) {
  return {{"vehicle_margin", &safety.vehicle_margin, 0, 20, "m"},
          {"road_margin", &safety.road_margin, 0, 20, "m"},
          {"time_gap", &safety.time_gap, 0, 5, "s"}};
}

std::vector<Field> fields_of(VehicleType& type) {
  return {{"length", &type.length, 0.1, 40, "m"},
          {"width", &type.width, 0.05, 10, "m"},
          {"mass", &type.mass, 0.1, 2e5, "kg"},
          {"yaw_inertia", &type.yaw_inertia, 0.001, 1e7, "kg m²"},
          {"front_axle", &type.front_axle, 0.01, 20, "m"},
          {"rear_axle", &type.rear_axle, 0.01, 20, "m"},
          {"front_stiffness", &type.front_stiffness, 1, 1e7, "N/rad"},
          {"rear_stiffness", &type.rear_stiffness, 1, 1e7, "N/rad"},
          {"min_speed", &type.min_speed, 0, limits::speed, "m/s"},
          {"max_speed", &type.max_speed, 0.1, limits::speed, "m/s"},
          {"max_acceleration", &type.max_acceleration, 0.01, limits::acceleration, "m/s²"},
          {"max_deceleration", &type.max_deceleration, 0.01, limits::acceleration, "m/s²"},
          {"max_steering", &type.max_steering, 0.01, limits::angle, "rad"},
          {"max_yaw_rate", &type.max_yaw_rate, 0.01, limits::yaw_rate, "rad/s"},
          {"max_sideslip", &type.max_sideslip, 0.001, limits::angle, "rad"},
          {"max_lateral_acceleration", &type.max_lateral_acceleration, 0.01, std::numeric_limits<double>::infinity(),
           "m/s²"},
          {"max_jerk", &type.max_jerk, 0.1, std::numeric_limits<double>::infinity(), "m/s³"}};
}

std::vector<Field> fields_of(Batch& batch) {
  return {{"vehicles", &batch.vehicles, 1, limits::vehicles, ""},
          {"speed", &batch.speed, 0, limits::speed, "m/s"},
          {"left_share", &batch.left_share, 0, 1, ""},
          {"right_share", &batch.right_share, 0, 1, ""},
          {"nearest_start", &batch.nearest_start, 0, 2500, "m"},
          {"farthest_start", &batch.farthest_start, 0, 2500, "m"},
          {"gap", &batch.gap, 0, 500, "m"},
          {"journey_length", &batch.journey_length, 1, limits::coordinate, "m"},
          {"first_journey", &batch.first_journey, 0, limits::coordinate, "m"},
          {"seed", &batch.seed, 0, std::numeric_limits<int>::max(), ""}};
}

void check_number(const Field& field, const std::string& key, double number) {
  const bool flag = std::holds_alternative<bool*>(field.value);
  const bool in_range = flag ? number == 0 || number == 1 : number >= field.least && number <= field.most;
  if (!in_range || (std::holds_alternative<int*>(field.value) && number != std::floor(number))) {
    throw KeyError(key, fmt::format("{}", number), "must be " + allowed_values(field));
  }
}

}  // namespace

std::vector<Field> fields(Vehicle& vehicle) { return {{"speed", &vehicle.speed, 0, limits::speed, "m/s"}}; }

std::vector<Field> fields(Leg& leg) {
  return {{"direction", &leg.direction, -6.284, 6.284, "rad"},
          {"offset", &leg.offset, -100, 100, "m"},
          {"setback", &leg.setback, 0, limits::setback, "m"},
          {"length", &leg.length, 1, 2000, "m"},
          {"lanes_in", &leg.lanes_in, 0, 10, ""},
          {"lanes_out", &leg.lanes_out, 0, 10, ""},
          {"lane_width", &leg.lane_width, 0.1, 50, "m"},
          {"median", &leg.median, 0, 100, "m"},
          {"kerb_radius", &leg.kerb_radius, 0, 100, "m"},
          {"speed_limit", &leg.speed_limit, 0.1, std::numeric_limits<double>::infinity(), "m/s"}};
}

Field field_of(MovementVolume& movement) {
  return {way_name(movement.way), &movement.volume, 0, limits::volume, "veh/h"};
}

Field pedestrian_field(const std::string& key, double& people) { return {key, &people, 0, limits::volume, "people/h"}; }

std::vector<std::string> cross_keys() {
  Intersection cross;
  std::vector<std::string> keys;
  for (const Field& field : cross_fields(cross)) keys.push_back("intersection." + field.key);
  return keys;
}

KeyError cross_key_error(const std::string& key) {
  return {key,
          "",
          "this describes the plain cross, and the scenario lists its legs; use each leg's own length, lanes_in, "
          "lanes_out, lane_width and kerb_radius",
          {"legs"}};
}

std::vector<FieldTable> field_tables(Scenario& scenario) {
  std::vector<FieldTable> tables = {{"intersection", fields_of(scenario.intersection)}};
  for (Leg& leg : scenario.intersection.legs) tables.push_back({"legs." + leg.name, fields(leg)});
  tables.push_back({"model", {{"sideslip_in_course", &scenario.sideslip_in_course, 0, 1, ""}}});
  tables.push_back({"safety", fields_of(scenario.safety)});
  for (auto& [name, type] : scenario.types) tables.push_back({"types." + name, fields_of(type)});
  if (scenario.batch) {
    tables.push_back({"batch", fields_of(*scenario.batch)});
    tables.push_back(mix_table("batch.mix", scenario.batch->mix));
  }
  tables.push_back({"demand", fields_of(scenario.demand)});
  tables.push_back({"demand.movements", {}});
  for (MovementVolume& movement : scenario.demand.movements) tables.back().fields.push_back(field_of(movement));
  tables.push_back(mix_table("demand.mix", scenario.demand.mix));
  for (auto& [type, movements] : scenario.demand.movements_by_type) {
    tables.push_back({"demand.movements_by_type." + type, {}});
    for (MovementVolume& movement : movements) tables.back().fields.push_back(field_of(movement));
  }
  if (!scenario.demand.pedestrians_by_leg.empty()) tables.push_back({"demand.pedestrians", {}});
  for (auto& [leg, people] : scenario.demand.pedestrians_by_leg) {
    tables.back().fields.push_back(pedestrian_field(leg, people));
  }
  tables.push_back({"signals", fields(scenario.signals)});
  tables.push_back({"drivers.human", fields(scenario.drivers.human)});
  tables.push_back({"drivers.automated", fields(scenario.drivers.automated)});
  tables.push_back({"errors", fields(scenario.errors)});
  tables.push_back({"comfort", fields(scenario.errors.comfort)});
  tables.push_back({"crossings", fields_of(scenario.crossings)});
  tables.push_back({"coordination", fields_of(scenario.coordination)});
  return tables;
}

Field find_field(Scenario& scenario, const std::string& key) {
  if (!scenario.demand.movements.empty()) {
    if (const std::optional<Field> field = movements_field(scenario, key)) return *field;
  }
  if (key.starts_with("legs.")) list_cross_legs(scenario.intersection);
  if (!scenario.intersection.legs.empty() && std::ranges::count(cross_keys(), key) > 0) throw cross_key_error(key);
  for (const BuiltInType& built_in : built_in_types()) {
    if (key == "demand.mix." + built_in.name || key == "batch.mix." + built_in.name) {
      scenario.types.try_emplace(built_in.name, built_in.type);
    }
  }
  std::vector<std::string> known;
  for (const auto& [name, type] : scenario.types) {
    known.push_back("demand.mix." + name);
    if (key == known.back()) scenario.demand.mix.try_emplace(name, 0.0);
  }
  if (scenario.batch) {
    if (key.starts_with("vehicles.")) throw KeyError(key, "", "the vehicles are generated; use the keys of batch");
    for (const auto& [name, type] : scenario.types) {
      known.push_back("batch.mix." + name);
      if (key == known.back()) scenario.batch->mix.try_emplace(name, 0.0);
    }
  } else if (key.starts_with("batch.")) {
    throw KeyError(key, "", "the scenario lists its vehicles, so it has no batch");
  }
  std::vector<FieldTable> tables = field_tables(scenario);
  if (!scenario.batch) {
    for (Vehicle& vehicle : scenario.vehicles) tables.push_back({"vehicles." + vehicle.id, fields(vehicle)});
  }
  int number = 0;
  for (Phase& phase : scenario.intersection.phases) {
    FieldTable& table = tables.emplace_back(FieldTable{fmt::format("phases.{}", ++number), {}});
    for (const PhaseTime& time : phase_times) {
      if (std::optional<double>& seconds = phase.*time.value) table.fields.push_back(time.field(*seconds));
    }
  }
  for (const FieldTable& table : tables) {
    for (const Field& field : table.fields) {
      known.push_back(table.key_of(field));
      if (key == known.back()) return keeping_margin(scenario, key, field);
    }
  }
  throw unknown_key(key, "", known);
}

std::string allowed_values(const Field& field) {
  if (std::holds_alternative<bool*>(field.value)) return "true or false";
  const std::string unit = field.unit.empty() ? "" : ' ' + std::string(field.unit);
  const std::string_view kind = std::holds_alternative<int*>(field.value) ? "a whole number" : "a number";
  if (std::isinf(field.most)) return fmt::format("{} of at least {}{}, or inf for no limit", kind, field.least, unit);
  return fmt::format("{} from {} to {}{}", kind, field.least, field.most, unit);
}

void set_field(const Field& field, const std::string& key, double number) {
  check_number(field, key, number);
  std::visit([&]<typename Value>(Value* value) { *value = static_cast<Value>(number); }, field.value);
  if (field.after_set) field.after_set();
}

void check_field(const Field& field, const std::string& key) {
  check_number(field, key, std::visit([](const auto* value) { return static_cast<double>(*value); }, field.value));
}

}  // namespace lanefree
