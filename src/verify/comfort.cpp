#include "verify/comfort.hpp"

#include <algorithm>

#include "geometry/vector.hpp"
#include "model/limits.hpp"

namespace lanefree::verifier {
namespace {

Point felt_acceleration(const Sample& sample, const Sample& next, double time) {
  const double share = next.time > sample.time ? (time - sample.time) / (next.time - sample.time) : 0.0;
  return {sample.control.acceleration,
          std::lerp(sample.state.speed * sample.state.yaw_rate, next.state.speed * next.state.yaw_rate, share)};
}

}  // namespace

Peak peak_jerk(const Motion& motion) {
  const std::vector<Sample>& samples = motion.samples;
  const double window = std::min(limits::jerk_window, (samples.back().time - samples.front().time) / 2);
  constexpr double rounding = 1e-9;  // s; knots a window apart must not seem to be a little closer
  Peak peak{.value = 0.0};
  // The window's two ends walk through the steps. While both stay in theirs, the change is greatest at an extreme.
  for (std::size_t early = 0, late = 0; std::max(early, late) + 1 < samples.size();) {
    const double from = std::max(samples[early].time, samples[late].time - window);
    const double to = std::min(samples[early + 1].time, samples[late + 1].time - window);
    if (to - from > rounding && window > rounding) {
      for (const double time : {from, to}) {
        const Point change = felt_acceleration(samples[late], samples[late + 1], time + window) -
                             felt_acceleration(samples[early], samples[early + 1], time);
        peak.meet(norm(change) / window, time + window);
      }
    }
    ++(samples[early + 1].time < samples[late + 1].time - window ? early : late);
  }
  return peak;
}

double acceleration_effort(const Motion& motion) {
  double effort = 0.0;
  for (std::size_t k = 0; k + 1 < motion.samples.size(); ++k) {
    const Sample& sample = motion.samples[k];
    effort += sample.control.acceleration * sample.control.acceleration * (motion.samples[k + 1].time - sample.time);
  }
  return effort;
}

}  // namespace lanefree::verifier
