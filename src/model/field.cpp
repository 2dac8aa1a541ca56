#include "model/field.hpp"

#include <fmt/core.h>

#include <cmath>
#include <limits>

#include "model/key_error.hpp"
#include "model/limits.hpp"

namespace lanefree {
namespace {

std::vector<Field> fields_of(Intersection& road) {
  return {{"arm_length", &road.arm_length, 1, 2000, "m"},
          {"lane_width", &road.lane_width, 0.1, 50, "m"},
          {"lanes", &road.lanes, 1, 10, ""},
          {"kerb_radius", &road.kerb_radius, 0, 100, "m"},
          {"left_hand", &road.left_hand, 0, 1, ""}};
}

std::vector<Field> fields_of(Demand& demand) {
  return {{"volume", &demand.volume, 1, limits::volume, "veh/h"},
          {"left_share", &demand.left_share, 0, 1, ""},
          {"right_share", &demand.right_share, 0, 1, ""},
          {"peak_hour_factor", &demand.peak_hour_factor, 0.25, 1, ""},
          {"random_arrivals", &demand.random_arrivals, 0, 1, ""},
          {"speed", &demand.speed, 0.1, limits::speed, "m/s"}};
}

FieldTable mix_table(const std::string& name, std::map<std::string, double>& mix) {
  FieldTable table{name, {}};
  for (auto& [type, share] : mix) table.fields.push_back({type, &share, 0, 1, ""});
  return table;
}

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

std::vector<FieldTable> field_tables(Scenario& scenario) {
  std::vector<FieldTable> tables = {{"intersection", fields_of(scenario.intersection)},
                                    {"model", {{"sideslip_in_course", &scenario.sideslip_in_course, 0, 1, ""}}},
                                    {"safety", fields_of(scenario.safety)}};
  for (auto& [name, type] : scenario.types) tables.push_back({"types." + name, fields_of(type)});
  if (scenario.batch) {
    tables.push_back({"batch", fields_of(*scenario.batch)});
    tables.push_back(mix_table("batch.mix", scenario.batch->mix));
  }
  tables.push_back({"demand", fields_of(scenario.demand)});
  tables.push_back(mix_table("demand.mix", scenario.demand.mix));
  tables.push_back({"signals", fields(scenario.signals)});
  tables.push_back({"drivers.human", fields(scenario.drivers.human)});
  tables.push_back({"drivers.automated", fields(scenario.drivers.automated)});
  return tables;
}

Field find_field(Scenario& scenario, const std::string& key) {
  std::vector<std::string> known;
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
  for (const FieldTable& table : tables) {
    for (const Field& field : table.fields) {
      known.push_back(table.key_of(field));
      if (key == known.back()) return field;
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
}

void check_field(const Field& field, const std::string& key) {
  check_number(field, key, std::visit([](const auto* value) { return static_cast<double>(*value); }, field.value));
}

}  // namespace lanefree
