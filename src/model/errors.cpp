#include "model/errors.hpp"

#include <algorithm>

#include "model/limits.hpp"

namespace lanefree {
namespace {

constexpr std::array vehicle_error_sizes = {
    &Errors::position,     &Errors::heading, &Errors::speed,     &Errors::throttle_lag, &Errors::brake_lag,
    &Errors::steering_lag, &Errors::mass,    &Errors::stiffness, &Errors::arrival_time, &Errors::arrival_speed};
constexpr std::array message_error_sizes = {&Errors::message_delay, &Errors::message_loss, &Errors::planning_time};

bool any_size(const Errors& errors, const auto& sizes) {
  return errors.scale > 0 && std::ranges::any_of(sizes, [&](double Errors::*size) { return errors.*size > 0; });
}

}  // namespace

std::vector<Field> fields(Errors& errors) {
  return {{"position", &errors.position, 0, 2, "m"},
          {"heading", &errors.heading, 0, 0.1, "rad"},
          {"speed", &errors.speed, 0, 2, "m/s"},
          {"correlation_time", &errors.correlation_time, 0, 3600, "s"},
          {"throttle_lag", &errors.throttle_lag, 0, 2, "s"},
          {"brake_lag", &errors.brake_lag, 0, 2, "s"},
          {"steering_lag", &errors.steering_lag, 0, 2, "s"},
          {"mass", &errors.mass, 0, 0.5, ""},
          {"stiffness", &errors.stiffness, 0, 0.5, ""},
          {"arrival_time", &errors.arrival_time, 0, 1, "s"},
          {"arrival_speed", &errors.arrival_speed, 0, 3, "m/s"},
          {"message_delay", &errors.message_delay, 0, 5, "s"},
          {"message_loss", &errors.message_loss, 0, 1, ""},
          {"planning_time", &errors.planning_time, 0, 5, "s"},
          {"scale", &errors.scale, 0, 10, ""},
          {"reserve", &errors.reserve, 0, 0.8, ""},
          {"set_vehicle_margin", &errors.set_vehicle_margin, 0, 1, ""},
          {"set_road_margin", &errors.set_road_margin, 0, 1, ""},
          {"set_time_gap", &errors.set_time_gap, 0, 1, ""},
          {"safe_stops", &errors.safe_stops, 0, 1, ""}};
}

std::vector<Field> fields(Comfort& comfort) {
  return {{"lateral_acceleration", &comfort.lateral_acceleration, 0, limits::acceleration, "m/s²"},
          {"jerk", &comfort.jerk, 0, 1000, "m/s³"}};
}

Errors scaled(Errors errors) {
  for (double Errors::*size : vehicle_error_sizes) errors.*size *= errors.scale;
  for (double Errors::*size : message_error_sizes) errors.*size *= errors.scale;
  errors.message_loss = std::min(errors.message_loss, 1.0);
  errors.scale = 1.0;
  return errors;
}

bool has_vehicle_errors(const Errors& errors) { return any_size(errors, vehicle_error_sizes); }

bool has_errors(const Errors& errors) { return has_vehicle_errors(errors) || any_size(errors, message_error_sizes); }

void keep_margin(Scenario& scenario, const MarginKey& margin) {
  if (scenario.errors == Errors() || scenario.safety.*margin.margin != Safety().*margin.margin) return;
  scenario.errors.*margin.follows_errors = false;
}

const std::vector<PresetValue>& realistic_values() {
  static const std::vector<PresetValue> values = {{"errors.position", 0.05},
                                                  {"errors.heading", 0.0015},
                                                  {"errors.speed", 0.05},
                                                  {"errors.correlation_time", 2.0},
                                                  {"errors.throttle_lag", 0.3},
                                                  {"errors.brake_lag", 0.2},
                                                  {"errors.steering_lag", 0.27},
                                                  {"errors.mass", 0.05},
                                                  {"errors.stiffness", 0.1},
                                                  {"errors.arrival_time", 0.025},
                                                  {"errors.arrival_speed", 0.1},
                                                  {"errors.message_delay", 0.05},
                                                  {"errors.message_loss", 0.01},
                                                  {"errors.planning_time", 0.1},
                                                  {"comfort.lateral_acceleration", 3.0},
                                                  {"comfort.jerk", 4.0}};
  return values;
}

}  // namespace lanefree
