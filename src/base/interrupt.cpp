#include "base/interrupt.hpp"

#include <atomic>
#include <utility>

#include "base/stop_scope.hpp"
#include "lanefree/error.hpp"

namespace lanefree {
namespace {
std::atomic<bool> stop_requested{false};
thread_local const std::atomic<bool>* scope_flag = nullptr;
}  // namespace

StopScope::StopScope(const std::atomic<bool>* flag) noexcept : outer_(std::exchange(scope_flag, flag)) {}

StopScope::~StopScope() { scope_flag = outer_; }

const std::atomic<bool>* StopScope::flag() noexcept { return scope_flag; }

void request_interrupt() noexcept { stop_requested = true; }

void clear_interrupt() noexcept { stop_requested = false; }

bool interrupt_requested() noexcept { return stop_requested || (scope_flag != nullptr && *scope_flag); }

void throw_if_interrupted() {
  if (interrupt_requested()) throw Interrupted();
}

}  // namespace lanefree
