#include <gmock/gmock.h>

#include "flow/capacity_search.hpp"
#include "flow/queues.hpp"
#include "flow/streams.hpp"

namespace lanefree::testing {
namespace {

struct Trials {
  double mean_error = 0.0;  ///< as a share of the truth
  double worst_error = 0.0;
  int covered = 0;  ///< intervals that hold the truth
  int most_served = 0;
  std::vector<flow::LaneGroup> critical;  ///< of the last
};

Trials search_with_seeds(const Scenario& scenario, const Discipline& discipline, double truth, int seeds,
                         flow::Traits traits = {}) {
  const flow::Junction junction(scenario);
  Trials trials;
  for (int seed = 1; seed <= seeds; ++seed) {
    QueueControl control(junction, discipline, traits);
    const FlowOptions options{.seed = static_cast<std::uint64_t>(seed)};
    flow::Runner runner(junction, control, options);
    const flow::CapacityFinding finding = find_capacity(runner, [](const std::string&, double) {});
    const double error = finding.scale.value_or(0.0) * junction.volume / truth - 1;
    const Interval interval = finding.interval.value_or(Interval{});
    trials.mean_error += error / seeds;
    trials.worst_error = std::max(trials.worst_error, std::abs(error));
    trials.covered += interval.low * junction.volume <= truth && truth <= interval.high * junction.volume ? 1 : 0;
    trials.most_served = std::max(trials.most_served, control.served);
    trials.critical = finding.critical;
  }
  return trials;
}

TEST(SustainedCapacity, IsUnbiasedAndItsIntervalHoldsWhereFourLegsAreAlike) {
  const Trials trials = search_with_seeds(through_scenario({400, 400, 400, 400}), own_servers(2500, 0.9), 10000, 40,
                                          {.plans = true, .first_guess = 3000});
  EXPECT_NEAR(trials.mean_error, 0.0, 0.01);
  EXPECT_GE(trials.covered, 35);
  EXPECT_LT(trials.most_served, 16000);
}

TEST(SustainedCapacity, IsSetByTheWorstLegAndNotByTheTotalServed) {
  const Trials trials = search_with_seeds(through_scenario({600, 300, 15, 200}), own_servers(900, 0.5), 1115 * 1.5, 10);
  EXPECT_NEAR(trials.mean_error, 0.0, 0.01);
  EXPECT_LT(trials.worst_error, 0.04);
  ASSERT_EQ(trials.critical.size(), 1U);
  EXPECT_DOUBLE_EQ(trials.critical[0].volume, 600);
}

TEST(SustainedCapacity, AllowsForAMinorRoadThatOverloadStarves) {
  const Trials trials = search_with_seeds(through_scenario({400, 200, 400, 0}), east_gives_way(2000), 2000, 10);
  EXPECT_LT(trials.worst_error, 0.02);
}

TEST(SustainedCapacity, IsSaturationFlowTimesGreenShareAtAFixedSignal) {
  const Trials trials = search_with_seeds(through_scenario({100, 0, 100, 0}), fixed_signal(110, 44), 2 * 720, 10);
  EXPECT_LT(trials.worst_error, 0.03);
}

TEST(SustainedCapacity, IsFoundWhereOneLegOrAnotherIsBlockedForAWholeRun) {
  // As where opposing left turns give way: a leg that gets ahead holds the other back.
  const auto lopsided = [](const flow::Junction& junction, const flow::Job& job) {
    Random random(job.request.seed + job.request.arrivals.size());
    const std::array leads = {random.uniform(-0.3, 0.3), random.uniform(-0.3, 0.3)};
    std::vector<double> waits(job.request.arrivals.size());
    for (int leg = 0; leg < 4; ++leg) {
      const std::vector<double> own = own_servers(600 * (1 + (leg < 2 ? 1 : -1) * leads[leg % 2]))(junction, job);
      for (std::size_t k = 0; k < own.size(); ++k) {
        if (leg_of(junction, job.request.arrivals[k]) == leg) waits[k] = own[k];
      }
    }
    return waits;
  };
  // No queue grows below 1,680 veh/h, and half of them do at 2,400.
  const Trials trials = search_with_seeds(through_scenario({400, 400, 400, 400}), lopsided, 2040, 5);
  EXPECT_LT(trials.worst_error, 0.2);
}

TEST(SustainedCapacity, DoesNotDependOnTheFirstGuess) {
  for (const double guess : {200.0, 9000.0}) {
    const Trials trials =
        search_with_seeds(through_scenario({5, 5, 5, 5}), own_servers(1500), 6000, 3, {.first_guess = guess});
    EXPECT_LT(trials.worst_error, 0.02) << guess;
  }
}

TEST(SustainedCapacity, IsNotClaimedWhereNoQueueEverGrows) {
  const Scenario scenario = through_scenario({100, 0, 0, 0});
  const flow::Junction junction(scenario);
  QueueControl control(junction, own_servers(1e9), {.plans = true, .first_guess = 1});
  const FlowOptions options;
  flow::Runner runner(junction, control, options);
  const flow::CapacityFinding finding = find_capacity(runner, [](const std::string&, double) {});
  EXPECT_FALSE(finding.scale);
  EXPECT_THAT(finding.note, ::testing::HasSubstr("no capacity was found"));
}

TEST(CapacityArrivals, BringEachMovementItsShareAtRandomTimes) {
  const Scenario scenario;  // 1,600 veh/h, so that 10 more for each of 4 lanes is 90 s of them
  const flow::Junction junction(scenario);
  const std::vector<Arrival> arrivals = rush_arrivals(junction, 1.0, 2610, 7);
  EXPECT_TRUE(std::ranges::is_sorted(arrivals, {}, &Arrival::time));
  for (std::size_t movement = 0; movement < junction.rates.size(); ++movement) {
    EXPECT_NEAR(std::ranges::count(arrivals, movement, &Arrival::movement), junction.rates[movement] * 0.75, 1.0);
  }
  int long_gaps = 0;  // of twice the mean, which e^-2 of Poisson arrivals have
  for (std::size_t k = 1; k < arrivals.size(); ++k) long_gaps += arrivals[k].time - arrivals[k - 1].time > 4.5 ? 1 : 0;
  EXPECT_NEAR(long_gaps / 1200.0, 0.13, 0.03);
}

}  // namespace
}  // namespace lanefree::testing
