#pragma once

#include <memory>

#include "control/scheduled/offset_table.hpp"
#include "sim/zone_controller.hpp"

// Automated vehicles with no signal, on fixed lane paths, in an order that is optimised on a rolling horizon. The
// scheduler searches for a schedule of the vehicles that it knows, grants the first slot when one is due, and searches
// again with the vehicle that this brings to the front of its lane. A slot that is granted never changes.
namespace lanefree::scheduled {

struct Options {
  int queue_depth = 1;  ///< vehicles without a slot that it knows in each lane
  double effort = 1.0;  ///< scales the beam's width
};

/// The table must outlive it, and have every class that comes.
std::unique_ptr<sim::ZoneController> make_scheduler(const OffsetTable& table, const Options& options = {});

}  // namespace lanefree::scheduled
