#pragma once

#include <stdexcept>
#include <string>

namespace lanefree {

[[noreturn]] inline void broken_invariant(const char* condition, const char* function) {
  throw std::logic_error(std::string("a fault in lanefree itself: ") + function + " relies on " + condition);
}

}  // namespace lanefree

/// Checked in every build. It throws, so that a host program lives and no result is written.
#define LANEFREE_INVARIANT(condition) ((condition) ? void() : ::lanefree::broken_invariant(#condition, __func__))
