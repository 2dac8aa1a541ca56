#pragma once

#include "fixtures.hpp"

namespace lanefree::testing {

struct FlowCase {
  FlowCase(Scenario given, double seconds)
      : scenario(std::move(given)),
        road(scenario.intersection),
        arrivals(make_arrivals(scenario, road, 1.0, seconds, 1)),
        duration(seconds) {}

  SimulatedFlowRequest request(SignalControl control) const {
    return {.flow = {arrivals, duration}, .policy = control.policy, .drivers = control.drivers};
  }

  /// veh/h that left between two times, on one movement or on all.
  double served(const SimulatedFlow& flow, double from, double to, int movement = -1) const {
    int count = 0;
    for (std::size_t index = 0; index < arrivals.size(); ++index) {
      const double left = flow.passages[index].left.value_or(-1);
      count += left >= from && left < to && (movement < 0 || arrivals[index].movement == movement) ? 1 : 0;
    }
    return 3600 * count / (to - from);
  }

  /// All who entered did so in time, and left. Gives the number still waiting.
  int expect_all_accounted_for(const SimulatedFlow& flow) const {
    EXPECT_FALSE(flow.gridlock);
    EXPECT_EQ(flow.passages.size(), arrivals.size());
    int waiting = 0;
    for (std::size_t index = 0; index < arrivals.size(); ++index) {
      const Passage& passage = flow.passages.at(index);
      EXPECT_EQ(passage.entered.has_value(), passage.left.has_value());
      waiting += passage.entered ? 0 : 1;
      if (!passage.entered || !passage.left) continue;
      EXPECT_GE(*passage.entered, arrivals[index].time);
      EXPECT_LE(*passage.entered, duration);
      EXPECT_GT(*passage.left - *passage.entered, 100 / scenario.demand.speed);
    }
    return waiting;
  }

  Scenario scenario;
  Road road;
  std::vector<Arrival> arrivals;
  double duration;
};

inline Scenario with_volumes(std::vector<MovementVolume> volumes) {
  return {.demand = {.movements = std::move(volumes)}};
}

}  // namespace lanefree::testing
