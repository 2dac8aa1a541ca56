#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "model/trace.hpp"
#include "report/page.hpp"

namespace lanefree::report {

/// Whole numbers as short text, which page/traces.js reads back. Smooth motion takes about a letter a value, and
/// standing still next to nothing.
///
/// The second differences are folded to be positive (0, -1, 1, ... become 0, 1, 2, ...), and each zero is followed by
/// the count of zeros after it. Each number is written five bits to a base64 letter, low bits first, with the sixth
/// bit set on all its letters but the last.
std::string packed(const std::vector<std::int64_t>& values);

/// A trace as the page holds it: every sample, at the resolution of stored traces.
Json packed_trace(const Trace& trace);

}  // namespace lanefree::report
