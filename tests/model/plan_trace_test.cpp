#include "model/plan_trace.hpp"

#include <gtest/gtest.h>

#include "model/batches.hpp"
#include "support/input_error.hpp"

namespace lanefree::testing {
namespace {

TEST(PlanTraces, CountTheSamplesOfEveryVehicle) {
  const Scenario scenario = with_vehicles({.batch = Batch{}}, 20);
  Plan plan{500, {}};
  for (const Vehicle& vehicle : scenario.vehicles) plan.vehicles.push_back({vehicle.id, {0, 500}, {{}}, {{}}, "car"});
  EXPECT_EQ(input_error([&] { trace_of(scenario, plan, 0.001); }),
            "a plan of 500 s cannot be sampled every 0.001 s: that makes 10000020 samples, and at most 10000000 are "
            "allowed; use a longer step");
  EXPECT_NE(input_error([&] { flow_trace_of(scenario, plan, 0.0005); }).find("20000000 samples"), std::string::npos);
}

TEST(PlanTraces, RefuseAStepTooShortToNumberALateVehiclesSamples) {
  const Plan plan{900'001, {{"late", {900'000, 900'001}, {{}}, {{}}, "car"}}};
  EXPECT_EQ(flow_trace_of({}, plan, 0.001).vehicles.at(0).first_step, 900'000'000);
  EXPECT_TRUE(input_error([&] { flow_trace_of({}, plan, 0.0001); }).ends_with("use a longer step"));
}

}  // namespace
}  // namespace lanefree::testing
