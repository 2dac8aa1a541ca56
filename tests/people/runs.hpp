#pragma once

#include <gtest/gtest.h>

#include <algorithm>

#include "control/registry.hpp"

namespace lanefree::testing {

/// One run of a registered control at the scenario's demand, which must count.
struct PeopleRun {
  std::vector<Arrival> arrivals;
  std::vector<Pedestrian> people;
  flow::Outcome outcome;

  PeopleRun(const std::string& control, const Scenario& scenario, double duration, std::vector<Pedestrian> own = {})
      : arrivals(make_arrivals(scenario, Road(scenario.intersection), 1.0, duration, 5)),
        people(own.empty() ? make_pedestrians(scenario, Road(scenario.intersection), duration, 5) : std::move(own)) {
    const flow::Job job{.request = {arrivals, duration, 5, people},
                        .record = true,
                        .volumes = demand_rates(scenario, Road(scenario.intersection)),
                        .trace_seconds = duration};
    outcome = flow_controls({.controls = {control}, .threads = 1})(control, scenario)->run({job}).at(0);
    EXPECT_EQ(outcome.rejection, "") << control;
    EXPECT_FALSE(outcome.gridlock) << control;
  }

  flow::DrivenOutcome driven() const { return outcome.driven.value_or(flow::DrivenOutcome{.contacts = -1}); }

  /// Vehicles that entered in that time.
  int entered(double from, double to) const {
    return static_cast<int>(std::ranges::count_if(outcome.passages, [&](const Passage& one) {
      return one.entered.value_or(-1) >= from && one.entered.value_or(-1) < to;
    }));
  }
};

}  // namespace lanefree::testing
