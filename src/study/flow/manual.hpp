#pragma once

#include <optional>

#include "study/flow/runner.hpp"

// The Highway Capacity Manual's formulas for a signalised lane group.
namespace lanefree::flow {

/// A movement's timing as a mean over runs; none without a signal.
std::optional<MovementTiming> mean_timing(const RunSet& runs, int movement);

/// veh/h/lane of the through movements, weighted by volume; none without a signal or without through traffic.
std::optional<double> through_saturation_flow(const Site& site, const RunSet& runs);

/// veh/h: lanes · s · g / C. None where the formula does not apply.
std::optional<double> manual_capacity(const MovementTiming& timing);

/// Seconds of uniform and incremental delay, for `volume` veh/h over `period` seconds.
std::optional<double> manual_delay(const MovementTiming& timing, double volume, double period);

}  // namespace lanefree::flow
