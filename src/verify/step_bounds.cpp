#include "verify/step_bounds.hpp"

#include <algorithm>
#include <cmath>

// The lateral states z = (r, β) obey z' = f(z, V) = A(V) z + b(V) δ. Within a step of length h, term by term,
//
//     |z'| ≤ |f(z₀, V₀)| + |∂f/∂V| |a| h + |A| h max|z'|      and      |z''| ≤ |A| |z'| + |∂f/∂V| |a|.
//
// The first is solved for max|z'|, which is possible while h is under 1 / lateral_stiffness.

namespace lanefree::verifier {
namespace {

struct Lateral {
  double yaw = 0.0;
  double slip = 0.0;
};

/// Bounds on the terms of the lateral equations at any speed from `slowest` up.
class LateralTerms {
 public:
  LateralTerms(const VehicleType& type, double slowest)
      : type_(type),
        crawling_(slowest < slip_speed_floor),
        inverse_speed_(1 / std::max(slowest, slip_speed_floor)),
        balance_(std::abs(type.rear_axle * type.rear_stiffness - type.front_axle * type.front_stiffness)) {
    const double damping = type.front_axle * type.front_axle * type.front_stiffness +
                           type.rear_axle * type.rear_axle * type.rear_stiffness;
    from_yaw_ = {damping * inverse_speed_ / type.yaw_inertia,
                 balance_ * inverse_speed_ * inverse_speed_ / type.mass + 1};
    from_slip_ = {balance_ / type.yaw_inertia,
                  (type.front_stiffness + type.rear_stiffness) * inverse_speed_ / type.mass};
  }

  /// |A| z
  Lateral times(Lateral z) const {
    return {from_yaw_.yaw * z.yaw + from_slip_.yaw * z.slip, from_yaw_.slip * z.yaw + from_slip_.slip * z.slip};
  }

  /// The z for which z = given + duration |A| z.
  Lateral solve(Lateral given, double duration) const {
    const Lateral diagonal{1 - duration * from_yaw_.yaw, 1 - duration * from_slip_.slip};
    const double determinant = diagonal.yaw * diagonal.slip - duration * duration * from_slip_.yaw * from_yaw_.slip;
    return {(diagonal.slip * given.yaw + duration * from_slip_.yaw * given.slip) / determinant,
            (diagonal.yaw * given.slip + duration * from_yaw_.slip * given.yaw) / determinant};
  }

  /// |∂f/∂V|, for states of at most `size`. The equations differ below the floor speed.
  Lateral per_speed(Lateral size, double steering) const {
    const double steered = type_.front_stiffness * std::abs(steering);
    const double sideways = steered * inverse_speed_ / type_.mass + from_slip_.slip * size.slip;
    const Lateral above{from_yaw_.yaw * size.yaw * inverse_speed_,
                        (sideways + 2 * (from_yaw_.slip - 1) * size.yaw) * inverse_speed_};
    if (!crawling_) return above;
    return {std::max(above.yaw, (type_.front_axle * steered + balance_ * size.slip) / type_.yaw_inertia),
            std::max(above.slip, sideways + size.yaw)};
  }

 private:
  const VehicleType& type_;
  bool crawling_;
  double inverse_speed_;
  double balance_;
  Lateral from_yaw_;
  Lateral from_slip_;
};

Lateral plus(Lateral base, double scale, Lateral more) {
  return {base.yaw + scale * more.yaw, base.slip + scale * more.slip};
}

}  // namespace

StepBounds step_bounds(const Dynamics& dynamics, const State& start, Control control, double duration) {
  const VehicleType& type = dynamics.type;
  const double end_speed = start.speed + control.acceleration * duration;
  const double along = std::abs(control.acceleration);
  const LateralTerms terms(type, std::min(start.speed, end_speed));

  const State slope = dynamics.slope(start, control);
  const Lateral first_size{std::abs(start.yaw_rate), std::abs(start.sideslip)};
  const Lateral first_rate{std::abs(slope.yaw_rate), std::abs(slope.sideslip)};
  const Lateral rate =
      terms.solve(plus(first_rate, along * duration, terms.per_speed(first_size, control.steering)), duration);
  const Lateral size = plus(first_size, duration, rate);
  const Lateral second = plus(terms.times(rate), along, terms.per_speed(size, control.steering));

  const double fastest = std::max(std::abs(start.speed), std::abs(end_speed));
  const double across = fastest * (size.yaw + (dynamics.sideslip_in_course ? rate.slip : 0.0));
  const double radius = std::sqrt(type.length * type.length + type.width * type.width) / 2;
  return {
      .yaw_acceleration = rate.yaw,
      .yaw_jerk = second.yaw,
      .sideslip_acceleration = second.slip,
      .corner_acceleration = std::sqrt(along * along + across * across) + radius * (rate.yaw + size.yaw * size.yaw)};
}

}  // namespace lanefree::verifier
