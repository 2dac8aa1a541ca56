#include "study/sweep/presets.hpp"

#include "study/sweep/levels.hpp"

namespace lanefree {

SweepOptions paper_sweep(const Scenario& scenario) {
  // Close steps where the curves bend: between 17 and 27 m/s a car stops reaching its top speed within the journey.
  Axis top_speed{.values = {12, 14, 16, 18, 20, 22, 25, 30}};
  // The paper gives one figure for acceleration, which we take to bound braking as well.
  Axis acceleration{.values = {2, 3, 4}};
  Axis start_speed{.values = {5, 10}};
  for (const auto& [name, type] : scenario.types) {
    top_speed.keys.push_back("types." + name + ".max_speed");
    acceleration.keys.push_back("types." + name + ".max_acceleration");
    acceleration.keys.push_back("types." + name + ".max_deceleration");
  }
  if (scenario.batch) {
    start_speed.keys = {"batch.speed"};
  } else {
    for (const Vehicle& vehicle : scenario.vehicles) start_speed.keys.push_back("vehicles." + vehicle.id + ".speed");
  }
  // Points share their plans, which makes up for much of what a smaller search misses at any one of them.
  return {.study = {.batch_sizes = {3, 6, 9, 12, 15, 18, 21, 24, 27, 30}, .effort = 0.5},
          .axes = {top_speed, acceleration, start_speed}};
}

SweepOptions automation_sweep() {
  // Close steps near 1, where the last few human drivers cost the most.
  return {.study = {.controls = {"lane-free", "best-signal-cav", "best-signal", "mixed"}},
          .axes = {{{std::string(automated_share_key)}, {0, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 1}}}};
}

SweepOptions pedestrian_sweep() {
  // From none to a city centre's. Every control is studied at each, so there are few.
  return {.study = {.controls = {"lane-free", "scheduled", "best-signal-cav", "best-signal"}},
          .axes = {{{std::string(pedestrians_key)}, {0, 50, 200, 600}}}};
}

}  // namespace lanefree
