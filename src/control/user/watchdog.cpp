#include "control/user/watchdog.hpp"

#include <cxxabi.h>
#include <fmt/core.h>

#include <memory>
#include <thread>

#include "base/interrupt.hpp"
#include "lanefree/error.hpp"
#include "sim/flow_control.hpp"

namespace lanefree::user {

void Watchdog::run(double time_limit, std::function<void(Watchdog&)> work) {
  const auto shared = std::make_shared<Watchdog>();
  std::thread thread([shared, work = std::move(work)] {
    std::exception_ptr error;
    try {
      work(*shared);
    } catch (const std::exception&) {
      error = std::current_exception();
    }
    const std::lock_guard lock(shared->mutex_);
    shared->error_ = error;
    shared->finished_ = true;
    shared->changed_.notify_all();
  });
  constexpr std::chrono::milliseconds poll{20};
  std::unique_lock lock(shared->mutex_);
  while (!shared->changed_.wait_for(lock, poll, [&] { return shared->finished_; })) {
    const std::optional<Clock::time_point> began = shared->call_began_;
    const bool stalled = began && Clock::now() - *began > std::chrono::duration<double>(time_limit);
    shared->abandoned_ = stalled || interrupt_requested();
    if (!shared->abandoned_ || !began) continue;  // between calls it still uses the caller's objects
    thread.detach();
    throw_if_interrupted();
    throw flow::ControlFailure(fmt::format("it stalled: one call took over its time limit of {:g} s", time_limit));
  }
  lock.unlock();
  thread.join();
  if (shared->error_) std::rethrow_exception(shared->error_);
}

void Watchdog::call(const std::function<void()>& users_code) {
  const auto mark = [&](std::optional<Clock::time_point> began) {
    const std::lock_guard lock(mutex_);
    call_began_ = abandoned_ ? std::nullopt : began;
    if (abandoned_) throw Interrupted();
  };
  mark(Clock::now());
  std::optional<std::string> thrown;
  try {
    users_code();
  } catch (const abi::__forced_unwind&) {
    throw;  // Python ends its threads like this as it exits
  } catch (const std::exception& error) {
    thrown = error.what();
  } catch (...) {
    thrown = "something that is no std::exception";
  }
  mark(std::nullopt);
  if (thrown) throw flow::ControlFailure("it threw " + *thrown);
}

}  // namespace lanefree::user
