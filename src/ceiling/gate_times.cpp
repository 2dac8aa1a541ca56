#include "ceiling/gate_times.hpp"

#include <algorithm>

#include "model/gates.hpp"
#include "verify/tolerances.hpp"

namespace lanefree::ceiling {

// It takes the headway of `earliest_pass` apart, and charges each term to the leader or to the follower.
double gate_time(const Scenario& scenario, const Leg& leg, const VehicleType& type, double top_speed) {
  namespace tolerance = verifier::tolerance;
  constexpr double crawl = 0.1;  // m/s; a headway is divided by no less
  const auto greatest_speed = [&](const VehicleType& one) {
    return std::max(road_speed(scenario, leg, one) * (1 + tolerance::state), crawl);
  };
  const Driver& driver = scenario.drivers.automated;
  const double time_gap = std::max(driver.time_gap, scenario.safety.time_gap);
  const double as_leader = std::max(driver.standstill_gap, scenario.safety.vehicle_margin) + type.length / 2;  // m
  const double rolling = time_gap + as_leader / greatest_speed(type);
  // One that crawls through is spared its time gap, and may even be rolling back by the verifier's tolerance.
  const double crawling = (as_leader - time_gap * tolerance::min_speed) / crawl;
  const double as_follower = type.length / 2 / greatest_speed({.max_speed = top_speed});
  return std::min(rolling, crawling) + as_follower - tolerance::gate_time;
}

}  // namespace lanefree::ceiling
