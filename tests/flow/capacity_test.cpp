#include <gmock/gmock.h>

#include "flow/queues.hpp"
#include "study/flow/checked_capacity.hpp"
#include "study/flow/streams.hpp"

namespace lanefree::testing {
namespace {

struct Trials {
  double mean_error = 0.0;  ///< as a share of the truth
  double worst_error = 0.0;
  int covered = 0;  ///< intervals that hold the truth
  int most_served = 0;
  int lengthened = 0;
  int withheld = 0;
  std::vector<flow::LaneGroup> critical;  ///< of the last
};

Trials search_with_seeds(const Scenario& scenario, const Discipline& discipline, double truth, int seeds,
                         flow::Traits traits = {}, double duration = FlowOptions().duration, int most_withheld = 0) {
  const flow::Site site(scenario);
  Trials trials;
  for (int seed = 1; seed <= seeds; ++seed) {
    QueueControl control(site, discipline, traits);
    const FlowOptions options{.duration = duration, .seed = static_cast<std::uint64_t>(seed)};
    flow::Runner runner(site, control, options);
    const flow::CheckedCapacity checked = find_capacity(runner, [](const std::string&, double) {});
    const flow::CapacityFinding& finding = checked.finding;
    trials.lengthened += finding.length.duration > duration ? 1 : 0;
    if (!finding.scale) {
      ++trials.withheld;
      continue;
    }
    const double error = *finding.scale * site.volume / truth - 1;
    const Interval interval = finding.interval.value_or(Interval{});
    trials.mean_error += error / seeds;
    trials.worst_error = std::max(trials.worst_error, std::abs(error));
    trials.covered += interval.low * site.volume <= truth && truth <= interval.high * site.volume ? 1 : 0;
    trials.most_served = std::max(trials.most_served, control.served);
    trials.critical = finding.critical;
  }
  EXPECT_LE(trials.withheld, most_withheld);
  return trials;
}

TEST(SustainedCapacity, IsUnbiasedAndItsIntervalHoldsWhereFourLegsAreAlike) {
  const Trials trials = search_with_seeds(through_scenario({400, 400, 400, 400}), own_servers(2500, 0.9), 10000, 40,
                                          {.plans = true, .first_guess = 3000});
  EXPECT_NEAR(trials.mean_error, 0.0, 0.01);
  EXPECT_GE(trials.covered, 35);
  EXPECT_LT(trials.most_served, 1.25 * 16000);  // the check may add a quarter to the search
  EXPECT_EQ(trials.lengthened, 0);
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
  const auto lopsided = [](const flow::Site& site, const flow::Job& job) {
    Random random(job.request.seed + job.request.arrivals.size());
    const std::array leads = {random.uniform(-0.3, 0.3), random.uniform(-0.3, 0.3)};
    std::vector<double> waits(job.request.arrivals.size());
    for (int leg = 0; leg < 4; ++leg) {
      const std::vector<double> own = own_servers(600 * (1 + (leg < 2 ? 1 : -1) * leads[leg % 2]))(site, job);
      for (std::size_t k = 0; k < own.size(); ++k) {
        if (leg_of(site, job.request.arrivals[k]) == leg) waits[k] = own[k];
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
  const flow::Site site(scenario);
  QueueControl control(site, own_servers(1e9), {.plans = true, .first_guess = 1});
  const FlowOptions options;
  flow::Runner runner(site, control, options);
  const flow::CheckedCapacity checked = find_capacity(runner, [](const std::string&, double) {});
  EXPECT_FALSE(checked.finding.scale);
  EXPECT_THAT(checked.withheld, ::testing::HasSubstr("no steady growth"));
}

/// Each leg serves `early` veh/h until `change` seconds into a run, and `late` from then on.
Discipline changing_servers(double early, double late, double change) {
  return [=](const flow::Site& site, const flow::Job& job) {
    std::array<double, 4> free{};
    std::vector<double> waits;
    for (const Arrival& arrival : job.request.arrivals) {
      double& next = free[leg_of(site, arrival)];
      const double start = std::max(next, arrival.time);
      waits.push_back(start - arrival.time);
      next = start + 3600 / (start < change ? early : late);
    }
    return waits;
  };
}

TEST(CapacityCheck, LengthensASearchThatEndedBeforeTheQueuesSettled) {
  for (const double early : {600.0, 1200.0}) {
    const Discipline slow_to_settle = changing_servers(early, 900, 600);
    const Trials trials = search_with_seeds(through_scenario({400, 0, 400, 0}), slow_to_settle, 1800, 3, {}, 300);
    EXPECT_EQ(trials.lengthened, 3) << early;
    EXPECT_LT(trials.worst_error, 0.03) << early;
  }
}

TEST(CapacityCheck, WithholdsWhatNoSearchCanConfirm) {
  const Scenario scenario = through_scenario({400, 0, 0, 0});
  const flow::Site site(scenario);
  const FlowOptions options{.replications = 1};
  for (const double checked_rate : {700.0, 1100.0}) {
    // The runs that search all have the first replication's seed, and no others do.
    const auto two_faced = [&](const flow::Site&, const flow::Job& job) {
      return own_servers(job.request.seed == Random(options.seed).next() ? 900 : checked_rate)(site, job);
    };
    QueueControl control(site, two_faced);
    flow::Runner runner(site, control, options);
    const flow::CheckedCapacity checked = find_capacity(runner, [](const std::string&, double) {});
    EXPECT_FALSE(checked.finding.scale);
    EXPECT_EQ(checked.checks.size(), 3U);
    EXPECT_THAT(checked.withheld, ::testing::HasSubstr("even at a duration of 3600 s, the search gave 900 veh/h, but"));
    EXPECT_THAT(checked.withheld,
                ::testing::EndsWith(checked_rate < 900 ? " a queue kept growing" : "no queue kept growing"));
  }
}

TEST(CapacityCheck, GivesNoWildFigureForAMinorMovementThatIsServedErratically) {
  // Like a left turn that waits for gaps: 100 veh/h, with headways as uneven as random ones.
  const auto erratic = [](const flow::Site& site, const flow::Job& job) {
    Random random(job.request.seed + job.request.arrivals.size());
    std::vector<double> waits = own_servers(1800)(site, job);
    double next = 0.0;
    for (std::size_t k = 0; k < waits.size(); ++k) {
      const Arrival& arrival = job.request.arrivals[k];
      if (leg_of(site, arrival) != 1) continue;
      waits[k] = std::max(next - arrival.time, 0.0);
      next = arrival.time + waits[k] - 36 * std::log(1 - random.uniform());
    }
    return waits;
  };
  const Trials trials = search_with_seeds(through_scenario({400, 50, 400, 0}), erratic, 1700, 60, {}, 900, 6);
  EXPECT_NEAR(trials.mean_error, 0.0, 0.02);
  EXPECT_LT(trials.worst_error, 0.2);
  EXPECT_GE(trials.covered, 0.8 * (60 - trials.withheld));  // short of 95%, as docs/flow.md says
}

TEST(CapacityArrivals, BringEachMovementItsShareAtRandomTimes) {
  const Scenario scenario;  // 1,600 veh/h, so that 10 more for each of 4 lanes is 90 s of them
  const flow::Site site(scenario);
  const std::vector<Arrival> arrivals = rush_arrivals(site, 1.0, 2610, 7);
  EXPECT_TRUE(std::ranges::is_sorted(arrivals, {}, &Arrival::time));
  for (std::size_t movement = 0; movement < site.rates.size(); ++movement) {
    EXPECT_NEAR(std::ranges::count(arrivals, movement, &Arrival::movement), site.rates[movement] * 0.75, 1.0);
  }
  int long_gaps = 0;  // of twice the mean, which e^-2 of Poisson arrivals have
  for (std::size_t k = 1; k < arrivals.size(); ++k) long_gaps += arrivals[k].time - arrivals[k - 1].time > 4.5 ? 1 : 0;
  EXPECT_NEAR(long_gaps / 1200.0, 0.13, 0.03);
}

}  // namespace
}  // namespace lanefree::testing
