#pragma once

#include <memory>

#include "plan/lanes/reservation_table.hpp"
#include "plan/lanes/route_library.hpp"
#include "sim/zone_controller.hpp"

// Automated vehicles with no signal, on fixed lane paths. As in Dresner and Stone's intersection manager (2008), each
// asks in turn for the earliest passage that the reservation table has free, and keeps it.
namespace lanefree::lanes {

/// The routes must outlive it.
std::unique_ptr<sim::ZoneController> make_reserver(const RouteLibrary& routes, Policy policy);

}  // namespace lanefree::lanes
