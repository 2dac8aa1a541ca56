#pragma once

#include <functional>
#include <string>
#include <utility>

#include "base/stopwatch.hpp"
#include "lanefree/study.hpp"

namespace lanefree {

using StepListener = std::function<void(const std::string& step, double share_done)>;

/// Passes steps on with an estimate of the time left, from the pace since this call.
inline StepListener timed_progress(std::function<void(const Progress&)> on_progress) {
  return [on_progress = std::move(on_progress), clock = Stopwatch()](const std::string& step, double share_done) {
    constexpr double seconds_before_estimate = 2.0;
    Progress progress{step, share_done, std::nullopt};
    if (share_done > 0.0 && clock.seconds() > seconds_before_estimate) {
      progress.seconds_left = clock.seconds() * (1.0 - share_done) / share_done;
    }
    if (on_progress) on_progress(progress);
  };
}

}  // namespace lanefree
