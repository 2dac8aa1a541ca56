#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <optional>

namespace lanefree::user {

/// Runs work that calls a user's code, on a thread of its own, so that a call which never returns can be left behind.
class Watchdog {
 public:
  /// Passes on what `work` throws. Throws flow::ControlFailure if one call takes over `time_limit` seconds. The work
  /// then gets no further than that call, so only its destructors may still run.
  static void run(double time_limit, std::function<void(Watchdog&)> work);

  /// For the work's thread. Turns anything that the user's code throws into a flow::ControlFailure.
  void call(const std::function<void()>& users_code);

 private:
  using Clock = std::chrono::steady_clock;

  std::mutex mutex_;
  std::condition_variable changed_;
  std::optional<Clock::time_point> call_began_;
  bool abandoned_ = false;
  bool finished_ = false;
  std::exception_ptr error_;
};

}  // namespace lanefree::user
