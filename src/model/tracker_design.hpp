#pragma once

#include <algorithm>

#include "lanefree/imperfections.hpp"

namespace lanefree {

/// How every vehicle's feedback controller is tuned, which the margins depend on too. Each actuator has an inner loop
/// that shortens its lag. Each axis has a critically damped outer loop, as quick as the lags that remain allow.
struct TrackerDesign {
  static constexpr double step = 0.025;        ///< s for which a command holds
  static constexpr double filter_time = 0.05;  ///< s, of the low-pass filter on the measured errors
  static constexpr double inner_gain = 3.0;    ///< by which an inner loop divides its actuator's lag
  static constexpr double yaw_gain = 1.5;      ///< of the loop on the yaw rate, which makes up for the tyres

  /// For errors that have been scaled.
  explicit TrackerDesign(const Errors& errors)
      : lag_along(std::max(errors.throttle_lag, errors.brake_lag) / inner_gain),
        lag_across(errors.steering_lag / inner_gain),
        rate_along(rate_for(lag_along)),
        rate_across(rate_for(lag_across + yaw_lag)) {}

  /// s by which a vehicle must know its plan ahead, as its feedforward leads by the lag.
  double preview() const { return std::max(lag_along, lag_across); }

  double lag_along;    ///< s that the inner loop leaves
  double lag_across;   ///< s
  double rate_along;   ///< rad/s, the outer loop's natural frequency
  double rate_across;  ///< rad/s

 private:
  static constexpr double yaw_lag = 0.1;  // s from the wheels' angle to the yaw rate, at urban speeds

  static double rate_for(double lag) {
    constexpr double quickest = 1.5;     // rad/s; passengers would feel a quicker loop follow the noise
    constexpr double most_phase = 0.35;  // rad lost to lag at that frequency, for a phase margin of about 40°
    return std::min(quickest, most_phase / (lag + filter_time));
  }
};

}  // namespace lanefree
