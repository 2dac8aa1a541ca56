#include "sim/tracker.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "geometry/vector.hpp"
#include "sim/noise.hpp"

namespace lanefree::sim {
namespace tracking {
namespace {

constexpr double step = TrackerDesign::step;

/// m/s. The steering's gains grow as the speed falls, and stop growing here.
constexpr double slowest_scheduled = 3.0;

/// A first-order lag, under an inner loop that commands more than is wanted until the output has caught up.
class Actuator {
 public:
  double output() const { return output_; }

  /// Returns the mean output over the step.
  double follow(double wanted, double lag, double least, double most) {
    const double closed = lag > 0 ? 1 - std::exp(-step / lag) : 1.0;
    const double gain = std::min(TrackerDesign::inner_gain, 1 / closed);  // more would overshoot within a step
    const double command = std::clamp(output_ + gain * (wanted - output_), least, most);
    const double mean = command + (output_ - command) * closed * lag / step;
    output_ += closed * (command - output_);
    return mean;
  }

 private:
  double output_ = 0.0;
};

class Sensors {
 public:
  Sensors(const Errors& errors, Random& random)
      : x_(errors.position, errors.correlation_time, step, random.fork()),
        y_(errors.position, errors.correlation_time, step, random.fork()),
        heading_(errors.heading, errors.correlation_time, step, random.fork()),
        speed_(errors.speed, errors.correlation_time, step, random.fork()) {}

  Point position_error() const { return {x_.value(), y_.value()}; }

  State measure(State state) {
    for (CorrelatedNoise* noise : {&x_, &y_, &heading_, &speed_}) noise->advance();
    state.x += x_.value();
    state.y += y_.value();
    state.heading += heading_.value();
    state.speed += speed_.value();
    return state;
  }

 private:
  CorrelatedNoise x_, y_, heading_, speed_;
};

class Controller {
 public:
  Controller(const Reference& reference, const VehicleType& type, const Errors& errors)
      : reference_(reference), type_(type), errors_(errors), design_(errors) {}

  /// What the actuators give over the step from `time` on. The acceleration is that of the nominal mass.
  Control act(double time, const State& measured) {
    const TrackingError error = tracking_error(reference_, time, measured);
    const double taken = std::exchange(started_, true) ? 1 - std::exp(-step / TrackerDesign::filter_time) : 1.0;
    for (const auto part : {&TrackingError::along, &TrackingError::speed, &TrackingError::across,
                            &TrackingError::heading, &TrackingError::yaw_rate}) {
      filtered_.*part += taken * (error.*part - filtered_.*part);
    }
    return {accelerate(time), steer(error.reached, measured.speed)};
  }

 private:
  /// That of the brakes or the throttle, whichever has more of the change to make.
  double lag_towards(double wanted) const {
    return drive_.output() + wanted < 0 ? errors_.brake_lag : errors_.throttle_lag;
  }

  double accelerate(double time) {
    const double rate = design_.rate_along;
    const double lead =
        lag_towards(reference_.control_at(time + design_.lag_along).acceleration) / TrackerDesign::inner_gain;
    const double wanted =
        reference_.control_at(time + lead).acceleration - rate * rate * filtered_.along - 2 * rate * filtered_.speed;
    return drive_.follow(wanted, lag_towards(wanted), -type_.max_deceleration, type_.max_acceleration);
  }

  double steer(double reached, double measured_speed) {
    const double rate = design_.rate_across;
    const double speed = std::max(measured_speed, slowest_scheduled);
    const double lateral = -rate * rate * filtered_.across - 2 * rate * speed * filtered_.heading;  // m/s²
    const double lacking = lateral - speed * filtered_.yaw_rate;
    const double per_lateral =
        (type_.front_axle + type_.rear_axle) / (speed * speed) + std::max(understeer_gradient(type_), 0.0);
    const double wanted = reference_.control_at(reached + design_.lag_across).steering +
                          per_lateral * (lateral + TrackerDesign::yaw_gain * lacking);
    return steering_.follow(wanted, errors_.steering_lag, -type_.max_steering, type_.max_steering);
  }

  const Reference& reference_;
  const VehicleType& type_;
  const Errors& errors_;
  TrackerDesign design_;
  bool started_ = false;
  TrackingError filtered_;
  Actuator drive_;
  Actuator steering_;
};

Dynamics true_dynamics(Dynamics dynamics, const Deviations& deviations) {
  dynamics.type.mass *= deviations.mass;
  dynamics.type.yaw_inertia *= deviations.mass;
  dynamics.type.front_stiffness *= deviations.front_stiffness;
  dynamics.type.rear_stiffness *= deviations.rear_stiffness;
  return dynamics;
}

/// It has been steering by its measured position, so it is as far to one side as that is wrong to the other.
State arriving(State state, const Deviations& deviations, Point position_error) {
  const Point forward = direction(state.heading);
  const Point shift = -state.speed * deviations.lateness * forward - cross(forward, position_error) * left_of(forward);
  state.x += shift.x;
  state.y += shift.y;
  state.speed = std::max(state.speed + deviations.extra_speed, 0.0);
  return state;
}

}  // namespace
}  // namespace tracking

Deviations draw_deviations(const Errors& errors, Random& random) {
  constexpr double widest = 2.5;  // times the nominal, either way; beyond it a vehicle is of another type
  const auto factor = [&](double spread) { return std::clamp(std::exp(spread * normal(random)), 1 / widest, widest); };
  return {factor(errors.mass), factor(errors.stiffness), factor(errors.stiffness), errors.arrival_time * normal(random),
          errors.arrival_speed * normal(random)};
}

TrackingError tracking_error(const Reference& reference, double time, const State& state) {
  const auto offset = [&](const State& from) { return Point{state.x - from.x, state.y - from.y}; };
  const auto course = [](const State& of) { return direction(of.heading + of.sideslip); };
  const State due = reference.state_at(time);
  const double along = dot(course(due), offset(due));
  const double reached = time + along / std::max(due.speed, slip_speed_floor);
  const State near = reference.state_at(reached);
  return {along,
          state.speed - due.speed,
          cross(course(near), offset(near)),
          state.heading - near.heading,
          state.yaw_rate - near.yaw_rate,
          reached};
}

DrivenPath drive_reference(const Reference& reference, const Dynamics& nominal, const Errors& errors,
                           const Deviations& deviations, Random random) {
  using tracking::step;
  const Dynamics dynamics = tracking::true_dynamics(nominal, deviations);
  tracking::Sensors sensors(errors, random);
  tracking::Controller controller(reference, nominal.type, errors);
  DrivenPath path{nominal.type.length, nominal.type.width, reference.enters};
  // It starts just outside, as its first commands lead the plan.
  std::int64_t now = reference.enters - 1 - std::llround(TrackerDesign(errors).preview() / step);
  State state =
      tracking::arriving(reference.state_at(static_cast<double>(now) * step), deviations, sensors.position_error());
  for (; now <= reference.leaves; ++now) {
    if (now >= reference.enters) path.states.push_back(state);
    Control control = controller.act(static_cast<double>(now) * step, sensors.measure(state));
    control.acceleration = std::max(control.acceleration / deviations.mass, -state.speed / step);  // never in reverse
    state = dynamics.advance(state, control, step);
  }
  return path;
}

}  // namespace lanefree::sim
