#pragma once

#include <memory>

#include "control/mixed/route_table.hpp"
#include "model/flow_run.hpp"
#include "signal/flow_setup.hpp"
#include "sim/zone_controller.hpp"

// One run of mixed traffic, in steps of 0.1 s. An automated vehicle that is first at its gate crosses lane-free if the
// coordinator finds it a track that no human driver could reach. Otherwise it waits outside, or queues in its lane.
namespace lanefree::mixed {

/// What an automated vehicle does when it cannot cross lane-free at once.
enum class Strategy {
  /// It queues in its lane, so the signal runs for as long as there is traffic.
  share_the_green,

  /// It waits outside, unless a human driver is close behind it. The signal serves those and then rests in red, like
  /// Rey and Levin's (2019) phase for automated vehicles.
  wait_for_red
};

/// How a run's automated vehicles crossed.
struct Crossed {
  int lane_free = 0;
  int on_red = 0;  ///< in lanes
  int in_lanes = 0;
};

struct RunSetup {
  const Scenario& scenario;  ///< with the limits and margins that automated vehicles plan with
  const RouteTable& table;
  const std::vector<double>& time_gaps;  ///< s by route, of human drivers
  const signals::FlowSetup& signal;
  Strategy strategy = Strategy::share_the_green;
};

/// Whether an arrival is automated. One that is at some share is at every higher one too.
bool is_automated(double share, std::uint64_t seed, std::size_t arrival);

/// The coordinator may be null at a share of 0.
PlannedFlow run_mixed(const RunSetup& setup, const FlowRequest& request,
                      std::unique_ptr<sim::ZoneController> coordinator, const TrackSink& sink, const PeopleSink& people,
                      Crossed& crossed);

}  // namespace lanefree::mixed
