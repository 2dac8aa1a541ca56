#include "model/arrivals.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "support/roads.hpp"

namespace lanefree::testing {
namespace {

TEST(Demand, IsSharedByLanesAndThenByTurns) {
  const std::vector<double> rates = demand_rates({.demand = {.peak_hour_factor = 0.8}}, Road(tee()));
  const std::vector<double> expected = {250, 250, 2000 / 3.0, 1000 / 3.0, 500 / 3.0, 1000 / 3.0};
  ASSERT_EQ(rates.size(), expected.size());
  for (std::size_t i = 0; i < rates.size(); ++i) EXPECT_NEAR(rates[i], expected[i], 1e-9);
}

TEST(Arrivals, ComeAtTheirRatesAndInTheirMix) {
  Scenario scenario{.demand = {.movements = {{{"S", "N"}, 900}, {{"E", "S"}, 100}}, .mix = {{"bus", 0.2}}}};
  scenario.types["bus"] = {};
  const Road road({});
  const std::vector<Arrival> arrivals = make_arrivals(scenario, road, 1, 36000, 7);
  EXPECT_TRUE(std::ranges::is_sorted(arrivals, {}, &Arrival::time));
  EXPECT_NEAR(std::ranges::count(arrivals, 1, &Arrival::movement), 9000, 300);
  EXPECT_NEAR(std::ranges::count(arrivals, 5, &Arrival::movement), 1000, 100);
  EXPECT_EQ(type_name(scenario, 0), "bus");
  EXPECT_NEAR(std::ranges::count(arrivals, 0, &Arrival::type), 2000, 150);
  scenario.demand.random_arrivals = false;
  EXPECT_EQ(make_arrivals(scenario, road, 1, 3600, 7).size(), 1000U);
}

TEST(Arrivals, AreOnlyCompressedByTheScale) {
  const Road road({});
  std::vector<Arrival> slow = make_arrivals({}, road, 1, 600, 3);
  EXPECT_NE(slow, make_arrivals({}, road, 1, 600, 4));
  for (Arrival& arrival : slow) arrival.time /= 2;
  EXPECT_EQ(slow, make_arrivals({}, road, 2, 300, 3));
}

}  // namespace
}  // namespace lanefree::testing
