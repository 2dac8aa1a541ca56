#include <gtest/gtest.h>

#include "base/parallel.hpp"
#include "geometry/polygon.hpp"
#include "model/road.hpp"
#include "support/headings.hpp"
#include "verify/plans.hpp"

namespace lanefree::testing {
namespace {

TEST(Gaps, CarsCannotTunnelBetweenKnots) {
  TrialCrossing crossing(4);
  crossing.add("W", {-50, 0, 0}, 25);
  crossing.add("S", {0, -50, north}, 25);
  const Verdict verdict = crossing.verdict();
  EXPECT_FALSE(verdict.ok);
  ASSERT_EQ(verdict.faults.size(), 1U);
  const Fault& fault = verdict.faults[0];
  EXPECT_EQ(fault.kind, Fault::Kind::vehicle_gap);
  EXPECT_EQ(fault.vehicles, (std::vector<std::string>{"W", "S"}));
  EXPECT_NEAR(fault.time, 2, 1e-3);
  EXPECT_NEAR(fault.excess, 3.25, 1e-3);
  EXPECT_EQ(fault.message,
            "W and S: they overlap by 3.1500 m at 2.000 s, which is 3.2500 m short of vehicle_margin = 0.1");
}

TEST(Gaps, ACornerClipOfUnderAMillisecondIsFound) {
  for (int phase = 0; phase < 20; ++phase) {
    for (const double gap : {0.094, 0.096}) {
      TrialCrossing crossing(2);
      crossing.car().max_speed = 100;
      const double run = 90 + 0.37 * phase;  // the corners pass at `gap`, on a diagonal
      crossing.add("W", {-run, 0, 0}, 100);
      crossing.add("S", {0, -run - 6.3 - gap * std::numbers::sqrt2, north}, 100);
      const Verdict verdict = crossing.verdict();
      EXPECT_EQ(verdict.ok, gap > 0.095) << phase;
      EXPECT_NEAR(verdict.score.least_vehicle_gap.value_or(0), gap, 1e-3) << phase;
    }
  }
}

TEST(Gaps, TheToleranceIsFiveMillimetres) {
  for (const double gap : {0.0949, 0.0951}) {
    TrialCrossing abreast(600);
    abreast.add("A", {-2000, 0, 0}, 7);
    abreast.add("B", {-2000, 1.8 + gap, 0}, 7);
    EXPECT_EQ(abreast.verdict().ok, gap > 0.095);
    TrialCrossing by_kerb(5);
    by_kerb.add("A", {-50, 4.1 - gap, 0}, 20);
    EXPECT_EQ(by_kerb.verdict().ok, gap > 0.095);
    EXPECT_NEAR(by_kerb.verdict().score.least_road_gap, gap, 1e-9);
  }
}

TEST(Gaps, ACarCannotSwingIntoAPostBetweenProbes) {
  // On a steady circle the inner side passes a post closest when the post is abeam, and curves away on either hand.
  TrialCrossing crossing(4);
  crossing.scenario.sideslip_in_course = false;
  crossing.scenario.intersection.lane_width = 50;
  crossing.car().max_yaw_rate = 2;
  crossing.car().max_lateral_acceleration = 20;
  crossing.add("A", {}, 10, {{0, 0.4}});
  const std::vector<State> states = crossing.dense_states(0, 0.013);
  for (std::size_t k = 150; k < 170; ++k) {
    const Point left = left_of(direction(states[k].heading));
    for (const double gap : {0.0949, 0.0951}) {
      const Point tip = position(pose_of(states[k])) + (0.9 + gap) * left;
      crossing.scenario.obstacles = {{tip, tip + left + 0.1 * left_of(left), tip + left - 0.1 * left_of(left)}};
      EXPECT_EQ(crossing.verdict().ok, gap > 0.095) << k;
    }
  }
}

TEST(Gaps, ObstaclesAndKerbsAreNamed) {
  TrialCrossing crossing(4);
  crossing.scenario.obstacles = {{{0, 20}, {1, 20}, {0, 21}}, {{1.23, 0.95}, {1.22, 1}, {1.24, 1}}};
  crossing.add("A", {-50, 0, 0}, 25);
  crossing.add("B", {4.5, -30, north}, 0);
  const Verdict verdict = crossing.verdict();
  ASSERT_EQ(verdict.faults.size(), 2U);
  EXPECT_TRUE(verdict.faults[0].message.starts_with("A and obstacle 2: the gap is 0.0500 m at "));
  EXPECT_TRUE(verdict.faults[1].message.starts_with("B and the kerb: they overlap by 0.4000 m at "));
  EXPECT_EQ(verdict.faults[1].kind, Fault::Kind::road_gap);
}

TEST(Gaps, ACarCannotDriveRoundTheEndOfTheKerbs) {
  const auto faults_out_to = [](double metres) {
    TrialCrossing crossing(1);
    crossing.scenario.intersection.kerb_radius = 1;
    crossing.add("A", {metres - 10, 0, 0}, 10);
    return crossing.faults();
  };
  EXPECT_EQ(faults_out_to(156), "");
  EXPECT_EQ(faults_out_to(157), "A: is 157.0 m from the centre at 1.000 s, off the road, which ends at 156 m");
}

TEST(Gaps, APlansOwnKerbsAreComparedButNotTrusted) {
  TrialCrossing crossing(4);
  crossing.add("A", {-50, 3, 0}, 25);
  crossing.plan.kerbs = kerbs(crossing.scenario);
  std::ranges::reverse(crossing.plan.kerbs);
  std::ranges::reverse(crossing.plan.kerbs[0]);
  EXPECT_TRUE(crossing.verdict().ok && crossing.verdict().notes.empty());
  crossing.scenario.intersection.lane_width = 3.5;
  EXPECT_FALSE(crossing.verdict().ok);
  EXPECT_TRUE(crossing.verdict().notes.at(0).starts_with("the plan was made for another road"));
}

TrialCrossing random_crossing(Random& random, int vehicles) {
  TrialCrossing crossing(2);
  crossing.scenario.sideslip_in_course = random.index(2) == 0;
  crossing.scenario.intersection.lane_width = 15;
  crossing.scenario.types["bus"] = {.length = 12, .width = 2.5, .mass = 9000, .yaw_inertia = 4e4};
  for (int i = 0; i < vehicles; ++i) {
    const double speed = std::max(0.0, random.uniform(-2, 12));
    const Pose start{random.uniform(-10, 10), random.uniform(-10, 10), random.uniform(-3, 3)};
    crossing.add(std::to_string(i), start, speed, random_controls(random, speed, 2), i == 1 ? "bus" : "car");
  }
  return crossing;
}

struct LeastGaps {
  double vehicle = 1e9;
  double road = 1e9;
};

LeastGaps brute_force_gaps(const TrialCrossing& crossing) {
  const std::vector<State> car = crossing.dense_states(0, 2.5e-4);
  const std::vector<State> bus = crossing.dense_states(1, 2.5e-4);
  const std::vector<Polygon> polygons = kerbs(crossing.scenario);
  LeastGaps least;
  for (std::size_t k = 0; k < car.size(); ++k) {
    const auto a = rectangle(pose_of(car[k]), 4.5, 1.8);
    const auto b = rectangle(pose_of(bus[k]), 12, 2.5);
    least.vehicle = std::min(least.vehicle, signed_distance(a, b));
    for (const Polygon& kerb : polygons)
      least.road = std::min({least.road, signed_distance(a, kerb), signed_distance(b, kerb)});
  }
  return least;
}

TEST(Gaps, MatchBruteForceOnRandomPlans) {
  Random random(6);
  for (int trial = 0; trial < 60; ++trial) {
    TrialCrossing crossing = random_crossing(random, 2);
    const LeastGaps least = brute_force_gaps(crossing);
    const Score score = crossing.verdict().score;
    // Brute force itself can miss the deepest point of an overlap by a step's travel.
    ASSERT_NEAR(score.least_vehicle_gap.value_or(1e9), least.vehicle, least.vehicle > 0 ? 6e-4 : 4e-3) << trial;
    ASSERT_NEAR(score.least_road_gap, least.road, least.road > 0 ? 6e-4 : 4e-3) << trial;
    if (least.vehicle < 0 || least.vehicle > 19) continue;
    for (const double over : {0.0049, 0.0051}) {
      crossing.scenario.safety.vehicle_margin = least.vehicle + over;
      ASSERT_EQ(crossing.faults().find("vehicle_margin") == std::string::npos, over < 0.005) << trial;
    }
  }
}

TEST(Gaps, TheVerdictIsTheSameOnAnyNumberOfThreads) {
  Random random(7);
  const TrialCrossing crossing = random_crossing(random, 30);
  std::string alone;
  Score score;
  with_threads(1, [&] {
    alone = crossing.faults();
    score = crossing.verdict().score;
  });
  EXPECT_NE(alone.find("vehicle_margin"), std::string::npos);
  EXPECT_EQ(crossing.faults(), alone);
  EXPECT_EQ(crossing.verdict().score.least_vehicle_gap, score.least_vehicle_gap);
  EXPECT_EQ(crossing.verdict().score.acceleration_effort, score.acceleration_effort);
}

}  // namespace
}  // namespace lanefree::testing
