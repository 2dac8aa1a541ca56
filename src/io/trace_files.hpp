#pragma once

#include <filesystem>

#include "model/trace.hpp"

namespace lanefree {

/// Stores a trace as compact JSON, to the precision that a replay needs.
void save_trace(const Trace& trace, const std::filesystem::path& path);

Trace load_trace(const std::filesystem::path& path);

/// One row per road user and sample. With people, there are columns for each one's kind and walk signal.
void export_trace_csv(const Trace& trace, const std::filesystem::path& path);

/// SUMO's floating-car-data XML.
void export_trace_fcd(const Trace& trace, const std::filesystem::path& path);

}  // namespace lanefree
