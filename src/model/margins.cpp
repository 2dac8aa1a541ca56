#include "model/margins.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "model/errors.hpp"
#include "model/tracker_design.hpp"

namespace lanefree {
namespace {

/// Standard deviations that a margin covers. A normal error passes it about three times in a million.
constexpr double covered_spreads = 4.5;

/// How far one vehicle strays: a random part, and a part that lag causes whenever its plan changes acceleration.
struct Straying {
  double spread = 0.0;
  double lag = 0.0;

  double alone() const { return covered_spreads * spread + lag; }
  double of_pair() const { return covered_spreads * std::numbers::sqrt2 * spread + 2 * lag; }
};

/// m, of the body's ends. The loop settles where a false heading and the offset cancel, 2 V / ω to the side for each
/// radian. Tyres that slip more than was planned act as a false heading does, and where the two axles
/// differ they also bend the path, by more the faster it is driven.
Straying straying_across(const VehicleType& type, double speed, const Errors& errors) {
  const TrackerDesign design(errors);
  const double lateral = std::min(type.max_lateral_acceleration, speed * type.max_yaw_rate);
  const double slip = lateral * type.mass / (type.front_stiffness + type.rear_stiffness);
  const double angle = std::hypot(errors.heading, slip * std::hypot(errors.stiffness, errors.mass));
  const double lever = 2 * speed / design.rate_across + type.length / 2;
  const double swerving = 1.5 * speed;  // m/s; a faster swerve is over before its error has built up
  const double curvature = std::numbers::sqrt2 * slip * errors.stiffness / (type.front_axle + type.rear_axle);
  const double drift = curvature / (1 + TrackerDesign::yaw_gain) * std::pow(swerving / design.rate_across, 2);
  return {std::hypot(errors.position, angle * lever, drift), lateral * design.lag_across * design.lag_across};
}

/// s. The position's own error is left to the margins, which hold along the path too.
Straying straying_along(const VehicleType& type, double speed, const Errors& errors) {
  const TrackerDesign design(errors);
  const double rate = design.rate_along;
  const double acceleration = std::max(type.max_acceleration, type.max_deceleration);
  const double metres = std::hypot(errors.arrival_speed / (std::numbers::e * rate), 2 * errors.speed / rate,
                                   errors.mass * acceleration / (rate * rate));
  return {std::hypot(errors.arrival_time, metres / speed), acceleration * design.lag_along * design.lag_along / speed};
}

/// s within which all but one in a million vehicles have heard an alarm.
double alarm_time(const Errors& errors) {
  constexpr double unheard = 1e-6;
  constexpr double worst_loss = 0.999;
  const double loss = std::min(errors.message_loss, worst_loss);
  const double broadcasts = loss > 0 ? std::ceil(std::log(unheard) / std::log(loss) - 1e-9) : 1.0;
  return errors.message_delay + (broadcasts - 1) * alarm_interval;
}

double up_to_hundredths(double value, double most) { return std::min(std::ceil(100 * value - 1e-9) / 100, most); }

VehicleType planned_type(VehicleType type, double reserve, const Comfort& comfort) {
  constexpr double steering_share = 0.25;  // of the reserve: corrections are small beside full lock
  type.max_acceleration *= 1 - reserve;
  type.max_deceleration *= 1 - reserve;
  type.max_lateral_acceleration *= 1 - reserve;
  type.max_steering *= 1 - steering_share * reserve;
  if (comfort.lateral_acceleration > 0) {
    type.max_lateral_acceleration = std::min(type.max_lateral_acceleration, comfort.lateral_acceleration);
  }
  if (comfort.jerk > 0) type.max_jerk = std::min(type.max_jerk, comfort.jerk);
  return type;
}

}  // namespace

double reserve_of(const Errors& errors) {
  if (!has_vehicle_errors(errors)) return 0.0;
  if (errors.reserve != Errors().reserve) return errors.reserve;
  // A vehicle too heavy for its plan's acceleration falls ever further behind, which no margin covers.
  constexpr double most = 0.8;  // as a scenario allows
  const double for_mass = 1 - std::exp(-covered_spreads * errors.scale * errors.mass);
  return std::clamp(std::round(100 * for_mass) / 100, errors.reserve, most);
}

Safety needed_margins(const Scenario& scenario) {
  const Errors errors = scaled(scenario.errors);
  Safety needed{0.0, 0.0, 0.0};
  for (const auto& [name, given] : scenario.types) {
    const VehicleType type = planned_type(given, reserve_of(errors), errors.comfort);
    const double cornering = std::min(scenario.demand.speed, type.max_speed) / 2;  // m/s, where most paths meet
    const Straying across = straying_across(type, cornering, errors);
    needed.vehicle_margin = std::max(needed.vehicle_margin, across.of_pair());
    needed.road_margin = std::max(needed.road_margin, across.alone());
    needed.time_gap = std::max(needed.time_gap, straying_along(type, cornering, errors).of_pair());
  }
  if (errors.safe_stops) needed.time_gap += alarm_time(errors);
  constexpr double widest_margin = 20.0;    // m, as a scenario allows
  constexpr double longest_time_gap = 5.0;  // s, likewise
  return {up_to_hundredths(needed.vehicle_margin, widest_margin), up_to_hundredths(needed.road_margin, widest_margin),
          up_to_hundredths(needed.time_gap, longest_time_gap)};
}

Scenario with_margins(Scenario scenario) {
  const Safety needed = needed_margins(scenario);
  if (has_vehicle_errors(scenario.errors)) scenario.errors.reserve = reserve_of(scenario.errors);
  for (const MarginKey& key : margin_keys) {
    double& margin = scenario.safety.*key.margin;
    if (scenario.errors.*key.follows_errors && margin == Safety().*key.margin) {
      margin = std::max(margin, needed.*key.margin);
    }
  }
  return scenario;
}

Scenario planning_scenario(const Scenario& given) {
  Scenario scenario = with_margins(given);
  for (auto& [name, type] : scenario.types) type = planned_type(type, reserve_of(given.errors), given.errors.comfort);
  scenario.errors.reserve = 0.0;
  return scenario;
}

}  // namespace lanefree
