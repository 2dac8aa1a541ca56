#pragma once

#include "model/flow_run.hpp"

// Adds human drivers and signals to a trace that starts at `from` seconds on the run's clock.
namespace lanefree::sim {

void add_driver(Trace& trace, const std::string& id, const std::string& type, const DrivenPath& path, double from);

void add_signals(Trace& trace, const PlannedFlow& planned, double from);

}  // namespace lanefree::sim
