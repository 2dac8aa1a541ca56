#include "base/interrupt.hpp"

#include <atomic>

#include "lanefree/error.hpp"

namespace lanefree {
namespace {
std::atomic<bool> stop_requested{false};
}

void request_interrupt() noexcept { stop_requested = true; }

void clear_interrupt() noexcept { stop_requested = false; }

bool interrupt_requested() noexcept { return stop_requested; }

void throw_if_interrupted() {
  if (interrupt_requested()) throw Interrupted();
}

}  // namespace lanefree
