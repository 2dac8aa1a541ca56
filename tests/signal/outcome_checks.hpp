#pragma once

#include "fixtures.hpp"
#include "geometry/polygon.hpp"

namespace lanefree::testing {

inline std::vector<double> times_of(const SignalOutcome& outcome) {
  std::vector<double> times;
  times.reserve(outcome.replications.size());
  for (const Replication& replication : outcome.replications) times.push_back(replication.crossing_time.value_or(-1));
  return times;
}

inline void expect_all_cross(const SignalOutcome& outcome, const Scenario& scenario) {
  EXPECT_EQ(outcome.replications.size(), scenario.signals.replications);
  for (const Replication& replication : outcome.replications) {
    EXPECT_TRUE(replication.crossing_time);
    EXPECT_EQ(replication.crossed, scenario.vehicles.size());
    EXPECT_EQ(replication.inside + replication.waiting + replication.collisions, 0);
  }
}

inline double least_gap(const TraceVehicle& a, const TraceVehicle& b) {
  double least = 1e9;
  for (int k = std::max(a.first_step, b.first_step);
       k - a.first_step < std::ssize(a.samples) && k - b.first_step < std::ssize(b.samples); ++k) {
    least = std::min(least, signed_distance(rectangle(a.samples[k - a.first_step].pose, a.length, a.width),
                                            rectangle(b.samples[k - b.first_step].pose, b.length, b.width)));
  }
  return least;
}

inline void expect_apart_and_within_limits(const SignalOutcome& outcome, const Scenario& scenario) {
  const Trace trace = outcome.trace.value_or(Trace{});
  ASSERT_EQ(trace.vehicles.size(), scenario.vehicles.size());
  for (const TraceVehicle& vehicle : trace.vehicles) {
    const VehicleType& type = scenario.types.at(vehicle.type);
    for (const TraceSample& sample : vehicle.samples) {
      ASSERT_LE(sample.speed, type.max_speed + 1e-6) << vehicle.id;
      ASSERT_LE(sample.acceleration, type.max_acceleration + 1e-6) << vehicle.id;
      ASSERT_GE(sample.acceleration, -type.max_deceleration - 1e-6) << vehicle.id;
    }
    for (const TraceVehicle* other = trace.vehicles.data(); other != &vehicle; ++other) {
      EXPECT_GT(least_gap(vehicle, *other), 0) << vehicle.id << " and " << other->id;
    }
  }
}

}  // namespace lanefree::testing
