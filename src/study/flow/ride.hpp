#pragma once

#include <optional>

#include "study/flow/runner.hpp"

namespace lanefree::flow {

/// Seconds of a run that its ride is measured over, at most.
inline constexpr double ride_seconds = 900.0;

/// Of one or more values.
Distribution distribution_of(std::vector<double> values);

/// From speeds and headings alone, so that it means the same under every control. It takes each vehicle that entered
/// and left within the run's trace, between its gates, and as it was driven where there are errors.
std::optional<Ride> measure_ride(const Site& site, const Run& run);

/// Keeps the first `seconds`.
void shorten_trace(Trace& trace, double seconds);

}  // namespace lanefree::flow
