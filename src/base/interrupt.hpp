#pragma once

namespace lanefree {

/// Asks every running call to stop. Safe in a signal handler.
void request_interrupt() noexcept;

void clear_interrupt() noexcept;

bool interrupt_requested() noexcept;

/// Throws Interrupted once a stop has been requested. Long loops call this.
void throw_if_interrupted();

}  // namespace lanefree
