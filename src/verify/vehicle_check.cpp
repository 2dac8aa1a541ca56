#include "verify/vehicle_check.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "geometry/vector.hpp"
#include "verify/comfort.hpp"
#include "verify/tolerances.hpp"

namespace lanefree::verifier {
namespace {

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

Fault vehicle_fault(Fault::Kind kind, const std::string& id, double time, double excess, const std::string& reason) {
  return {kind, {id}, time, excess, fmt::format("{}: {}", id, reason)};
}

class LimitJudge {
 public:
  LimitJudge(const Track& track, const Motion& motion) : track_(track), motion_(motion), type_(motion.dynamics.type) {}

  VehicleFindings judge(double top_speed) {
    check_controls();
    check_speed(top_speed);
    check_state(yaw_rate_quantity, "yaw_rate", type_.max_yaw_rate, "rad/s");
    check_state(sideslip_quantity, "sideslip", type_.max_sideslip, "rad");
    findings_.peak_lateral_acceleration =
        check_state(lateral_quantity, "lateral_acceleration", type_.max_lateral_acceleration, "m/s²");
    const Peak jerk = peak_jerk(motion_);
    check_limit(jerk, "jerk", type_.max_jerk, tolerance::state, "m/s³");
    findings_.peak_jerk = jerk.value;
    findings_.acceleration_effort = acceleration_effort(motion_);
    if (motion_.ran_away) {
      const double time = motion_.samples.back().time;
      add(time, 0, fmt::format("is so far outside its limits at {:.3f} s that it was driven no further", time));
    }
    return findings_;
  }

 private:
  void add(double time, double excess, const std::string& reason) {
    findings_.faults.push_back(vehicle_fault(Fault::Kind::limit, track_.id, time, excess, reason));
  }

  /// The limit is the type's max_NAME, unless `source` says otherwise.
  void check_limit(const Peak& peak, std::string name, double limit, double share, std::string_view unit,
                   std::string source = "") {
    if (peak.value + peak.slack <= limit * (1 + share)) return;
    if (source.empty()) source = "max_" + name;
    std::ranges::replace(name, '_', ' ');
    add(peak.time, peak.value - limit,
        fmt::format("{0} is {1:.5g} {2} at {3:.3f} s, which is {4:.3g} {2} over {5} = {6}", name, peak.value, unit,
                    peak.time, peak.value - limit, source, limit));
  }

  void check_controls() {
    Peak acceleration;
    Peak deceleration;
    Peak steering;
    for (std::size_t k = 0; k < track_.controls.size(); ++k) {
      acceleration.meet(track_.controls[k].acceleration, track_.times[k]);
      deceleration.meet(-track_.controls[k].acceleration, track_.times[k]);
      steering.meet(std::abs(track_.controls[k].steering), track_.times[k]);
    }
    check_limit(acceleration, "acceleration", type_.max_acceleration, tolerance::control, "m/s²");
    check_limit(deceleration, "deceleration", type_.max_deceleration, tolerance::control, "m/s²");
    check_limit(steering, "steering", type_.max_steering, tolerance::control, "rad");
  }

  /// Speed is linear between samples, so its extremes lie on them.
  void check_speed(double top_speed) {
    Peak fastest;
    Peak shortfall;
    for (const Sample& sample : motion_.samples) {
      fastest.meet(sample.state.speed, sample.time);
      shortfall.meet(type_.min_speed - sample.state.speed, sample.time);
    }
    check_limit(fastest, "speed", top_speed, tolerance::state, "m/s",
                top_speed < type_.max_speed ? "the road's speed" : "");
    if (shortfall.value <= tolerance::min_speed) return;
    add(shortfall.time, shortfall.value,
        fmt::format("speed is {:.5g} m/s at {:.3f} s, which is {:.3g} m/s under min_speed = {}",
                    type_.min_speed - shortfall.value, shortfall.time, shortfall.value, type_.min_speed));
  }

  double check_state(const Quantity& quantity, const std::string& name, double limit, std::string_view unit) {
    const Peak peak = PeakSearch(motion_, quantity).find(limit);
    check_limit(peak, name, limit, tolerance::state, unit);
    return peak.value;
  }

  const Track& track_;
  const Motion& motion_;
  const VehicleType& type_;
  VehicleFindings findings_;
};

void check_goal(const Vehicle& vehicle, const Sample& end, std::vector<Fault>& faults) {
  const auto check = [&](double miss, double allowed, std::string_view unit, std::string_view what) {
    if (miss <= allowed) return;
    faults.push_back(vehicle_fault(Fault::Kind::goal, vehicle.id, end.time, miss,
                                   fmt::format("ends {0:.3f} {1} from its {2} at {3:.3f} s; it must be within {4} {1}",
                                               miss, unit, what, end.time, allowed)));
  };
  check(norm(position(pose_of(end.state)) - position(vehicle.goal)), tolerance::goal, "m", "goal");
  check(std::abs(wrap_angle(end.state.heading - vehicle.goal.heading)), tolerance::goal_heading, "rad",
        "goal's heading");
}

}  // namespace

void VehicleFindings::add_to(Verdict& verdict) const {
  verdict.faults.insert(verdict.faults.end(), faults.begin(), faults.end());
  Score& score = verdict.score;
  score.peak_lateral_acceleration = std::max(score.peak_lateral_acceleration, peak_lateral_acceleration);
  score.peak_jerk = std::max(score.peak_jerk, peak_jerk);
  score.acceleration_effort += acceleration_effort;
}

VehicleFindings check_limits(const Track& track, const Motion& motion, double top_speed) {
  return LimitJudge(track, motion).judge(top_speed);
}

VehicleFindings check_vehicle(const Vehicle& vehicle, const Track& track, const Motion& motion) {
  VehicleFindings findings = check_limits(track, motion, motion.dynamics.type.max_speed);
  if (!motion.ran_away) check_goal(vehicle, motion.samples.back(), findings.faults);
  return findings;
}

}  // namespace lanefree::verifier
