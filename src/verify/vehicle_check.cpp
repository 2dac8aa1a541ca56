#include "verify/vehicle_check.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "geometry/vector.hpp"
#include "verify/tolerances.hpp"

namespace lanefree::verifier {
namespace {

/// The highest value met so far, and when.
struct Peak {
  double value = -std::numeric_limits<double>::infinity();
  double time = 0.0;
  double slack = 0.0;  ///< the true peak is no more than this above `value`

  void meet(double candidate, double when) {
    if (candidate <= value) return;
    value = candidate;
    time = when;
  }
};

/// A function of the state, with a bound on its second derivative from a sample to the next.
struct Quantity {
  double (*size)(const State&);
  double (*curvature)(const Sample&, const Sample& next);
};

constexpr Quantity yaw_rate_quantity{[](const State& state) { return std::abs(state.yaw_rate); },
                                     [](const Sample& sample, const Sample&) { return sample.bounds.yaw_jerk; }};

constexpr Quantity sideslip_quantity{
    [](const State& state) { return std::abs(state.sideslip); },
    [](const Sample& sample, const Sample&) { return sample.bounds.sideslip_acceleration; }};

constexpr Quantity lateral_quantity{
    [](const State& state) { return std::abs(state.speed * state.yaw_rate); },
    [](const Sample& sample, const Sample& next) {  // (V r)'' = 2 a r' + V r''
      return 2 * std::abs(sample.control.acceleration) * sample.bounds.yaw_acceleration +
             std::max(std::abs(sample.state.speed), std::abs(next.state.speed)) * sample.bounds.yaw_jerk;
    }};

/// Halves each step until no part of it can hide a value more than `slack` above the peak.
class PeakSearch {
 public:
  PeakSearch(const Motion& motion, const Quantity& quantity) : motion_(motion), quantity_(quantity) {}

  Peak find(double limit) {
    const std::vector<Sample>& samples = motion_.samples;
    for (const Sample& sample : samples) peak_.meet(quantity_.size(sample.state), sample.time);
    constexpr double precision = 2e-5;
    peak_.slack = precision * std::max(peak_.value, std::min(limit, 10.0));
    for (std::size_t k = 0; k + 1 < samples.size(); ++k) {
      const Sample& sample = samples[k];
      const Sample& next = samples[k + 1];
      refine(sample, quantity_.curvature(sample, next), {sample.time, quantity_.size(sample.state)},
             {next.time, quantity_.size(next.state)});
    }
    return peak_;
  }

 private:
  struct Reading {
    double time;
    double value;
  };

  void refine(const Sample& sample, double curvature, Reading from, Reading to) {
    const double highest = std::max(from.value, to.value) + chord_error(curvature, to.time - from.time);
    if (highest <= peak_.value + peak_.slack) return;
    const double time = (from.time + to.time) / 2;
    const Reading middle{time, quantity_.size(motion_.state_at(sample, time))};
    peak_.meet(middle.value, time);
    refine(sample, curvature, from, middle);
    refine(sample, curvature, middle, to);
  }

  const Motion& motion_;
  const Quantity& quantity_;
  Peak peak_;
};

class VehicleJudge {
 public:
  VehicleJudge(const Vehicle& vehicle, const Motion& motion)
      : vehicle_(vehicle), motion_(motion), type_(motion.dynamics.type) {}

  VehicleFindings judge(const Track& track) {
    check_controls(track);
    check_speed();
    check_state(yaw_rate_quantity, "yaw_rate", type_.max_yaw_rate, "rad/s");
    check_state(sideslip_quantity, "sideslip", type_.max_sideslip, "rad");
    findings_.peak_lateral_acceleration =
        check_state(lateral_quantity, "lateral_acceleration", type_.max_lateral_acceleration, "m/s²");
    check_end();
    return findings_;
  }

 private:
  void add(Fault::Kind kind, double time, double excess, const std::string& reason) {
    findings_.faults.push_back({kind, {vehicle_.id}, time, excess, fmt::format("{}: {}", vehicle_.id, reason)});
  }

  void check_limit(const Peak& peak, std::string name, double limit, double share, std::string_view unit) {
    if (peak.value + peak.slack <= limit * (1 + share)) return;
    const std::string key = "max_" + name;
    std::ranges::replace(name, '_', ' ');
    add(Fault::Kind::limit, peak.time, peak.value - limit,
        fmt::format("{0} is {1:.5g} {2} at {3:.3f} s, which is {4:.3g} {2} over {5} = {6}", name, peak.value, unit,
                    peak.time, peak.value - limit, key, limit));
  }

  void check_controls(const Track& track) {
    Peak acceleration;
    Peak deceleration;
    Peak steering;
    for (std::size_t k = 0; k < track.controls.size(); ++k) {
      acceleration.meet(track.controls[k].acceleration, track.times[k]);
      deceleration.meet(-track.controls[k].acceleration, track.times[k]);
      steering.meet(std::abs(track.controls[k].steering), track.times[k]);
    }
    check_limit(acceleration, "acceleration", type_.max_acceleration, tolerance::control, "m/s²");
    check_limit(deceleration, "deceleration", type_.max_deceleration, tolerance::control, "m/s²");
    check_limit(steering, "steering", type_.max_steering, tolerance::control, "rad");
  }

  /// Speed is linear between samples, so its extremes lie on them.
  void check_speed() {
    Peak fastest;
    Peak shortfall;
    for (const Sample& sample : motion_.samples) {
      fastest.meet(sample.state.speed, sample.time);
      shortfall.meet(type_.min_speed - sample.state.speed, sample.time);
    }
    check_limit(fastest, "speed", type_.max_speed, tolerance::state, "m/s");
    if (shortfall.value <= tolerance::min_speed) return;
    add(Fault::Kind::limit, shortfall.time, shortfall.value,
        fmt::format("speed is {:.5g} m/s at {:.3f} s, which is {:.3g} m/s under min_speed = {}",
                    type_.min_speed - shortfall.value, shortfall.time, shortfall.value, type_.min_speed));
  }

  double check_state(const Quantity& quantity, const std::string& name, double limit, std::string_view unit) {
    const Peak peak = PeakSearch(motion_, quantity).find(limit);
    check_limit(peak, name, limit, tolerance::state, unit);
    return peak.value;
  }

  void check_end() {
    const Sample& end = motion_.samples.back();
    if (motion_.ran_away) {
      return add(Fault::Kind::limit, end.time, 0,
                 fmt::format("is so far outside its limits at {:.3f} s that it was driven no further", end.time));
    }
    const double miss = norm(position(pose_of(end.state)) - position(vehicle_.goal));
    const double turn = std::abs(wrap_angle(end.state.heading - vehicle_.goal.heading));
    if (!(miss <= tolerance::goal)) {
      add(Fault::Kind::goal, end.time, miss,
          fmt::format("ends {:.3f} m from its goal at {:.3f} s; it must be within {} m", miss, end.time,
                      tolerance::goal));
    }
    if (!(turn <= tolerance::goal_heading)) {
      add(Fault::Kind::goal, end.time, turn,
          fmt::format("ends {:.3f} rad from its goal's heading at {:.3f} s; it must be within {} rad", turn, end.time,
                      tolerance::goal_heading));
    }
  }

  const Vehicle& vehicle_;
  const Motion& motion_;
  const VehicleType& type_;
  VehicleFindings findings_;
};

}  // namespace

VehicleFindings check_vehicle(const Vehicle& vehicle, const Track& track, const Motion& motion) {
  return VehicleJudge(vehicle, motion).judge(track);
}

}  // namespace lanefree::verifier
