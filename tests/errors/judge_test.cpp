#include <gtest/gtest.h>

#include <numbers>

#include "geometry/vector.hpp"
#include "study/flow/ride.hpp"
#include "verify/contact_judge.hpp"

namespace lanefree::judge_test {
namespace {

/// A car in one step.
DrivenPath stride(Point from, Point to, double heading, double turn = 0.0) {
  return {4.5, 1.8, 0, {{0, 0, 10, from.x, from.y, heading}, {0, 0, 10, to.x, to.y, heading + turn}}};
}

ContactFindings judged(const std::vector<DrivenPath>& paths) {
  ContactJudge judge({});
  for (const DrivenPath& path : paths) judge.add(path);
  return judge.findings();
}

TEST(ContactJudge, SeesBodiesPassThroughEachOtherBetweenSamples) {
  const ContactFindings found = judged({stride({-20, 0}, {20, 0}, 0), stride({0, -20}, {0, 20}, std::numbers::pi / 2)});
  ASSERT_EQ(found.impacts.size(), 1U);
  EXPECT_NEAR(found.impacts[0].speed, 10 * std::numbers::sqrt2, 1e-9);
  EXPECT_EQ(found.least_gap, 0.0);
  EXPECT_EQ(found.kerb_strikes, 0);
}

TEST(ContactJudge, FindsTheLeastGapBetweenSamplesAndTellsAMillimetreFromAContact) {
  const auto passing = [](double gap) {
    return judged({stride({-20, 0}, {20, 0}, 0), stride({20, 1.8 + gap}, {-20, 1.8 + gap}, std::numbers::pi)});
  };
  EXPECT_NEAR(passing(0.3).least_gap.value_or(-1), 0.3, 0.005);
  EXPECT_TRUE(passing(0.001).impacts.empty());
  EXPECT_EQ(passing(-0.001).impacts.size(), 1U);
}

TEST(ContactJudge, CountsEachPairAndABodyThatOnlySwings) {
  const DrivenPath swinging = stride({0, 0}, {0, 0}, 0, std::numbers::pi);
  EXPECT_EQ(judged({swinging, stride({0, 3}, {0, 3}, 0), stride({0, -3}, {0, -3}, 0)}).impacts.size(), 2U);
}

TEST(ContactJudge, CountsAKerbThatIsCutBetweenSamples) {
  EXPECT_EQ(judged({stride({20, 0}, {0, 20}, 0)}).kerb_strikes, 1);
  EXPECT_EQ(judged({stride({10, 4.09}, {20, 4.09}, 0)}).kerb_strikes, 0);
}

TEST(Ride, OfOneStopHasItsPeaksAndTheWorkOfTheRestart) {
  const Scenario scenario;
  const flow::Site site(scenario);
  flow::Run run{.arrivals = {{}}, .outcome = {.passages = {{0.0, 10.05}}}};
  TraceVehicle vehicle{arrival_id(site.road, {}, 0), "car"};
  for (int k = 0; k <= 100; ++k) vehicle.samples.push_back({.speed = std::abs(10 - 0.2 * k)});
  vehicle.samples.push_back({.speed = 20});  // beyond its gate
  run.outcome.trace = Trace{.crossing_time = 60, .vehicles = {vehicle}};
  const Ride ride = flow::measure_ride(site, run).value_or(Ride());
  EXPECT_NEAR(ride.acceleration.most, 2.0, 1e-9);
  EXPECT_NEAR(ride.jerk.most, 4.0 / 0.5, 1e-9);
  EXPECT_EQ(ride.stops, 1.0);
  const double rolling = 0.0981 * 1500 * 25;  // J, over the 25 m of the restart
  const double drag = 0.42 * 1e4 / (4 * 2.0);
  EXPECT_NEAR(ride.energy, (1500 * 100 / 2.0 + rolling + drag) / 1000, 0.01);
}

}  // namespace
}  // namespace lanefree::judge_test
