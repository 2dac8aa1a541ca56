#include "sim/plan_clock.hpp"

#include <algorithm>
#include <limits>

#include "model/margins.hpp"

namespace lanefree::sim {
namespace {

/// At pace ρ a vehicle accelerates by ρ² a + ρ' V, where its plan has a and V. The plan takes up to its share of the
/// limit, half of the rest is left for feedback, and ρ' has what remains at the road's speed.
std::vector<double> rising_paces(const Scenario& actual, double VehicleType::*limit) {
  constexpr double most_planned = 0.8;  // with no reserve at all, the pace could never leave 1
  const double planned = std::min(1 - reserve_of(actual.errors), most_planned);
  double rate = std::numeric_limits<double>::infinity();  // 1/s
  for (const auto& [name, type] : actual.types) {
    rate = std::min(rate, type.*limit / std::min(actual.demand.speed, type.max_speed));
  }
  std::vector<double> paces;
  for (double pace = 0.0; pace < 1;) {
    paces.push_back(pace);
    pace += Reference::step * rate * ((1 + planned) / 2 - planned * pace * pace);
  }
  return paces;
}

}  // namespace

double PlanClock::at(std::int64_t step) const {
  const std::int64_t within = std::clamp(step, first_step, last_step());
  return readings[within - first_step] + static_cast<double>(step - within) * Reference::step;
}

void PlanClock::run(const std::vector<double>& paces) {
  for (const double pace : paces) readings.push_back(readings.back() + pace * Reference::step);
}

void PlanClock::rest_until(std::int64_t step) {
  if (step > last_step()) run(std::vector<double>(step - last_step(), 0.0));
}

std::vector<double> common_slowing(const Scenario& actual) {
  std::vector<double> paces = rising_paces(actual, &VehicleType::max_deceleration);
  std::ranges::reverse(paces);
  return paces;
}

std::vector<double> common_restart(const Scenario& actual) {
  return rising_paces(actual, &VehicleType::max_acceleration);
}

std::vector<double> hard_braking(const Reference& plan, double time, double deceleration) {
  std::vector<double> paces;
  for (double speed = plan.state_at(time).speed; speed > 0;) {
    const double planned = plan.state_at(time).speed;
    paces.push_back(planned > speed ? speed / planned : 1.0);
    time += paces.back() * Reference::step;
    speed = std::min(speed, planned) - deceleration * Reference::step;
  }
  return paces;
}

Reference retimed(const Reference& plan, const PlanClock& clock, const Dynamics& dynamics) {
  constexpr double step = Reference::step;
  constexpr double rounding = 1e-9;  // s
  const VehicleType& type = dynamics.type;
  // rad by which the tail swings out for each m/s² of cornering
  const double drift = type.mass * type.front_axle / ((type.front_axle + type.rear_axle) * type.rear_stiffness);
  Reference slowed{.enters = plan.enters};
  while (clock.at(slowed.enters) < static_cast<double>(plan.enters) * step - rounding) ++slowed.enters;
  slowed.leaves = slowed.enters;
  while (clock.at(slowed.leaves + 1) <= static_cast<double>(plan.leaves) * step + rounding) ++slowed.leaves;
  // Where the clock starts to slow outside the gate, the vehicle has been following it there too.
  constexpr std::int64_t run_up = 40;  // steps
  slowed.first_step = slowed.enters - run_up;
  for (std::int64_t now = slowed.first_step; now <= slowed.leaves + run_up; ++now) {
    const double pace = (clock.at(now + 1) - clock.at(now - 1)) / (2 * step);
    State state = plan.state_at(clock.at(now));
    const double eased = (1 - pace * pace) * state.speed * state.yaw_rate;  // m/s² less than was planned
    state.speed *= pace;
    state.yaw_rate *= pace;
    state.sideslip += drift * eased;
    if (dynamics.sideslip_in_course) state.heading -= drift * eased;
    if (!slowed.states.empty()) slowed.controls.back().acceleration = (state.speed - slowed.states.back().speed) / step;
    slowed.states.push_back(state);
    slowed.controls.push_back({0.0, plan.control_at(clock.at(now)).steering - understeer_gradient(type) * eased});
  }
  return slowed;
}

}  // namespace lanefree::sim
