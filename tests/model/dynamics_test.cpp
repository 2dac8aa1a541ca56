#include "model/dynamics.hpp"

#include <gtest/gtest.h>

#include <complex>

#include "base/random.hpp"
#include "geometry/polygon.hpp"
#include "model/road.hpp"

namespace lanefree {
namespace {

TEST(Dynamics, AStraightDashMatchesTheClosedForm) {
  const State end = Dynamics{}.advance({.speed = 10, .x = 1, .y = 2, .heading = 0.6}, {3, 0}, 4);
  EXPECT_NEAR(end.speed, 22, 1e-10);
  EXPECT_NEAR(end.x, 1 + 64 * std::cos(0.6), 1e-10);
  EXPECT_NEAR(end.y, 2 + 64 * std::sin(0.6), 1e-10);
  EXPECT_EQ(end.heading, 0.6);
}

TEST(Dynamics, DashTimeRespectsTheTopSpeed) {
  EXPECT_NEAR(dash_time({}, 10, 77), (std::sqrt(562.0) - 10) / 3, 1e-12);  // the published 4.57 s
  EXPECT_NEAR(dash_time({}, 10, 137.5), 5 + 2, 1e-12);                     // 87.5 m to reach 25 m/s
  EXPECT_NEAR(dash_time({}, 0, 6), 2, 1e-12);
  const Scenario scenario{.vehicles = {{"near", "car", {}, 0, {6, 0, 0}}, {"far", "car", {}, 25, {60, 80, 0}}}};
  EXPECT_NEAR(time_bound(scenario), 4, 1e-12);
}

TEST(Dynamics, SteadyCorneringMatchesTheUndersteerFormula) {
  const VehicleType car;
  const double wheelbase = car.front_axle + car.rear_axle;
  const double understeer =
      car.mass / wheelbase * (car.rear_axle / car.front_stiffness - car.front_axle / car.rear_stiffness);
  for (const double speed : {1.0, 3.0, 10.0, 25.0}) {
    const State steady = Dynamics{}.advance({.speed = speed}, {0, 0.05}, 10);
    const double radius = (wheelbase + understeer * speed * speed) / 0.05;
    const double rear_slip = car.mass * car.front_axle * speed * speed / (wheelbase * car.rear_stiffness);
    EXPECT_NEAR(steady.yaw_rate, speed / radius, 1e-9) << speed;
    EXPECT_NEAR(steady.sideslip, (car.rear_axle - rear_slip) / radius, 1e-9) << speed;

    for (const bool slips : {true, false}) {  // half a circle ends one diameter to the left of the course
      const State opposite = Dynamics{car, slips}.advance(steady, {0, 0.05}, std::numbers::pi * radius / speed);
      const Point across = 2 * radius * left_of(direction(steady.heading + (slips ? steady.sideslip : 0)));
      EXPECT_NEAR(opposite.x, steady.x + across.x, 1e-6) << speed;
      EXPECT_NEAR(opposite.y, steady.y + across.y, 1e-6) << speed;
    }
  }
}

TEST(Dynamics, SteeringAtAStandstillMovesNothing) { EXPECT_EQ(Dynamics{}.advance({}, {0, 0.6}, 5), State{}); }

TEST(Dynamics, AdvanceIsAccurateFromRest) {
  const Dynamics dynamics;
  State fine;
  for (int i = 0; i < 30'000; ++i) fine = dynamics.step(fine, {2, 0.3}, 1e-4);
  const State coarse = dynamics.advance({}, {2, 0.3}, 3);
  EXPECT_NEAR(coarse.x, fine.x, 1e-6);
  EXPECT_NEAR(coarse.y, fine.y, 1e-6);
  EXPECT_NEAR(coarse.heading, fine.heading, 1e-6);
}

TEST(Dynamics, LateralStiffnessBoundsTheEigenvalues) {
  Random random(3);
  for (int trial = 0; trial < 2000; ++trial) {
    const Dynamics dynamics{{.mass = random.uniform(500, 2e4),
                             .yaw_inertia = random.uniform(500, 1e5),
                             .front_axle = random.uniform(0.5, 4),
                             .rear_stiffness = random.uniform(2e4, 5e5)}};
    const double speed = random.uniform(0, trial % 2 == 0 ? 2 : 40);
    const State yaw = dynamics.slope({.yaw_rate = 1, .speed = speed}, {});
    const State slip = dynamics.slope({.sideslip = 1, .speed = speed}, {});
    const double mean = (yaw.yaw_rate + slip.sideslip) / 2;
    const double determinant = yaw.yaw_rate * slip.sideslip - yaw.sideslip * slip.yaw_rate;
    const auto spread = std::sqrt(std::complex<double>(mean * mean - determinant));
    ASSERT_LE(std::abs(mean - spread), dynamics.lateral_stiffness(speed)) << trial;
  }
}

TEST(Dynamics, DriveSwitchesControlsAtTheKnots) {
  const Track track{"a", {0, 1, 3}, {{2, 0}, {-1, 0}}, {}};
  const std::vector<State> states = drive({}, {.speed = 10}, track, {0, 0.5, 2, 4});
  ASSERT_EQ(states.size(), 4U);
  EXPECT_NEAR(states[1].x, 5.25, 1e-10);
  EXPECT_NEAR(states[2].x, 11 + 11.5, 1e-10);
  EXPECT_NEAR(states[3].speed, 9, 1e-10);
}

}  // namespace
}  // namespace lanefree
