#pragma once

#include <filesystem>

#include "model/trace.hpp"

namespace lanefree::report {

/// The stretch of a `driven` CSV file that a planned trace covers, which starts at `from` seconds. Throws InputError.
Trace driven_trace(const std::filesystem::path& file, const Trace& planned, double from);

}  // namespace lanefree::report
